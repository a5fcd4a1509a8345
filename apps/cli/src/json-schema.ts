// The JSON Schema of problem files. It is draft 7, which every editor reads.
import type { ProblemKind } from "@is/core";
import { Refusal } from "@is/study/refusal";
import { readOptionsSchema } from "@is/tables/read";
import * as z from "zod";

type Schema = z.core.JSONSchema.JSONSchema;

const DRAFT = "http://json-schema.org/draft-07/schema#";

/** Fills in what zod leaves open, or states for the parsed value and not for the file. */
function amend(source: z.core.$ZodTypes, schema: Schema): void {
  const { def } = source._zod;
  if (def.type === "map")
    // A mapping of the user's names is checked as a Map, to keep a key such as `__proto__`.
    Object.assign(schema, { type: "object", additionalProperties: convert(def.valueType) });
  else if (def.type === "object")
    // Only a trial shows whether a field that is transformed may be left out.
    schema.required = Object.keys(def.shape).filter(
      (key) => !z.safeParse(def.shape[key], undefined).success,
    );
  else if (def.type === "literal" && schema.enum?.includes(Infinity)) {
    // JSON cannot write YAML's `.inf`.
    delete schema.enum;
    schema.type = "number";
  }
}

function convert(source: z.core.$ZodType): Schema {
  const schema = z.toJSONSchema(source, {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
    override: ({ zodSchema, jsonSchema }) => amend(zodSchema, jsonSchema),
  });
  delete schema.$schema;
  return { ...schema };
}

/** What the command takes where a problem wants a table: see tables.ts of @is/study. */
function tableField(): Schema {
  const forms: Schema[] = [
    { type: "string", description: "A data file, relative to this file" },
    convert(readOptionsSchema.extend({ file: z.string() })),
    // A problem may take a count beside the columns, as bayes/loo does its chains.
    { type: "object", additionalProperties: { type: ["array", "number"] } },
  ];
  return { anyOf: [...forms, { type: "array", items: { anyOf: forms } }] };
}

function fileSchema({ name, description, schema, tables = [] }: ProblemKind): Schema {
  if (!("_zod" in Object(schema)))
    throw new Refusal(`The schema of ${name} cannot be converted. Write it with Zod 4.`, {});
  const whole = convert(schema);
  const problem = { const: name, description };

  function addFields(form: Schema): void {
    const alternatives = form.anyOf ?? form.oneOf;
    if (alternatives && !form.properties) return alternatives.forEach(addFields);
    const properties: NonNullable<Schema["properties"]> = { problem, ...form.properties };
    for (const pattern of tables) {
      const key = pattern.replace(/\.\*$/, "");
      if (!Object.hasOwn(properties, key)) continue;
      properties[key] =
        key === pattern ? tableField() : { type: "object", additionalProperties: tableField() };
    }
    form.properties = properties;
    form.required = ["problem", ...(form.required ?? [])];
  }

  addFields(whole);
  // The references of a recursive schema start from its own root, wherever it is embedded.
  const hasReferences = JSON.stringify(whole).includes('"$ref":');
  return { ...(hasReferences && { $id: `urn:is:${name}` }), title: name, description, ...whole };
}

/** The schema of the files of one problem. */
export const schemaOfProblem = (problem: ProblemKind): Schema => ({
  $schema: DRAFT,
  ...fileSchema(problem),
});

/** The schema of any problem file. Its `problem` field chooses the fields that apply. */
export const schemaOfAll = (problems: readonly ProblemKind[]): Schema => ({
  $schema: DRAFT,
  title: "A problem file for is",
  type: "object",
  required: ["problem"],
  properties: {
    problem: { description: "The kind of problem", enum: problems.map(({ name }) => name) },
  },
  allOf: problems.map((problem) => ({
    if: { required: ["problem"], properties: { problem: { const: problem.name } } },
    // oxlint-disable-next-line unicorn/no-thenable -- a keyword of JSON Schema
    then: fileSchema(problem),
  })),
});
