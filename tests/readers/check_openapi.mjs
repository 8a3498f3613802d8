// Fails unless a file is valid OpenAPI, with every reference resolved.
import { Validator } from "@seriousme/openapi-schema-validator";

const validator = new Validator();
const { valid, errors } = await validator.validate(process.argv[2]);
if (!valid) {
  throw new Error(JSON.stringify(errors, null, 2));
}
validator.resolveRefs();
