// Writes the page's types from the port's OpenAPI description: `npm run types`.
// With `-- --check` it writes nothing, and fails if they are stale.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import openapiTS, { astToString } from "openapi-typescript";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TYPES = "src/ProstheticController.Service/Page/shared/api-types.d.ts";
const HEADER = "// What the port answers. `npm run types` makes this from /api/openapi.json, so do not edit it.\n\n";

/** Asks a controller of its own, which has a simulated wearer and a virtual limb. */
async function fetchDescription() {
  const state = await mkdtemp(join(tmpdir(), "page-types-"));
  const options = ["--state", state, "--listen", "127.0.0.1:0", "--source", "sim", "--output", "virtual"];
  const controller = spawn(join(ROOT, "prosthetic"), ["run", ...options], { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(controller, "exit");
  try {
    for await (const line of createInterface(controller.stdout)) {
      if (!line.startsWith("Open ")) continue;
      const link = new URL(line.slice("Open ".length));
      const response = await fetch(new URL("/api/openapi.json", link), {
        headers: { Authorization: `Bearer ${link.searchParams.get("token")}` },
      });
      if (!response.ok) throw new Error(`The port refused: ${await response.text()}`);
      return await response.json();
    }
    throw new Error("The controller ended before it opened its port.");
  } finally {
    controller.kill();
    await ended;
    await rm(state, { recursive: true });
  }
}

/** Each record in any answer, by its title. The description spells a record out wherever it appears. */
function recordsOf({ paths }) {
  const records = new Map();

  function withReferences(schema) {
    if (typeof schema !== "object") return schema;
    const { title, type, properties, items, additionalProperties, default: _, ...rest } = schema;
    if (!properties) {
      return {
        ...rest,
        ...(type && { type }),
        ...(items && { items: withReferences(items) }),
        ...(additionalProperties && { additionalProperties: withReferences(additionalProperties) }),
      };
    }

    // What is required is what the port needs in order to read a record. It writes null for the other fields.
    const fields = Object.entries(properties).map(([name, field]) => [name, withReferences(field)]);
    const record = { type: "object", properties: Object.fromEntries(fields), required: Object.keys(properties) };
    if (records.has(title) && !isDeepStrictEqual(records.get(title), record)) {
      throw new Error(`Two records are called ${title}; rename one.`);
    }
    records.set(title, record);
    const reference = { $ref: `#/components/schemas/${title}` };
    return type.includes("null") ? { oneOf: [reference, { type: "null" }] } : reference;
  }

  for (const operations of Object.values(paths)) {
    for (const { responses } of Object.values(operations)) {
      // The tuning's shape depends on the profile, so the page reads its schema as it runs.
      const schemas = Object.values(responses).map(({ content }) => content["application/json"]?.schema);
      schemas.filter((schema) => schema && schema.title !== "Tuning").forEach(withReferences);
    }
  }
  return Object.fromEntries([...records].sort(([one], [other]) => (one < other ? -1 : 1)));
}

const description = await fetchDescription();
const syntax = await openapiTS(
  { openapi: description.openapi, info: description.info, components: { schemas: recordsOf(description) } },
  { rootTypes: true, rootTypesNoSchemaPrefix: true },
);
const types = HEADER + astToString(syntax, { formatOptions: { removeComments: true } });

if (!process.argv.includes("--check")) {
  await writeFile(join(ROOT, TYPES), types);
} else if (types !== (await readFile(join(ROOT, TYPES), "utf8"))) {
  console.error(`${TYPES} is stale; run \`npm run types\`.`);
  process.exitCode = 1;
}
