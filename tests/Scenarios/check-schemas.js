// Validates YAML files against a JSON Schema, as an editor does, and prints the errors.
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { parse } from "yaml";

const [schema, ...files] = process.argv.slice(2);
const fits = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(readFileSync(schema, "utf8")));
for (const file of files) {
  if (!fits(parse(readFileSync(file, "utf8"), { merge: true }))) console.log(file, JSON.stringify(fits.errors));
}
