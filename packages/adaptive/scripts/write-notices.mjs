// The kernels are compiled with parts of AssemblyScript's standard library.
import { writeNotices } from "../../../tooling/scripts/notices.mjs";

writeNotices("dist", [], ["../../node_modules/assemblyscript"]);
