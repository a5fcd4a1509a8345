export { connectCluster, type Cluster, type ClusterOptions } from "./cluster.js";
export { ClusterError } from "./connection.js";
export { startWorker, type ClusterWorker, type WorkerOptions } from "./worker.js";
