// Reads an MCAP file with Foxglove's own libraries, every checksum on, and prints what it holds as JSON.
import { readFileSync } from "node:fs";
import { crc32 } from "@foxglove/crc";
import * as schemas from "@foxglove/schemas/jsonschema.js";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import { loadDecompressHandlers } from "@mcap/support";
import Ajv from "ajv";

const bytes = readFileSync(process.argv[2]);
const decompressHandlers = await loadDecompressHandlers();
const parse = (data) => JSON.parse(new TextDecoder().decode(data));

// Both readers check the chunks' checksums, and the indexed one the summary's. Neither checks that of the whole data section.
const stream = new McapStreamReader({ decompressHandlers, validateCrcs: true });
stream.append(bytes);
const checksums = [];
let streamed = 0;
for (let record; (record = stream.nextRecord());) {
  if (record.type === "Message") streamed++;
  if (record.type === "DataEnd") checksums.push(record.dataSectionCrc);
}

const reader = await McapIndexedReader.Initialize({
  decompressHandlers,
  readable: {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
  },
});
checksums.push(reader.footer.summaryCrc);
const dataEndLength = 13;
if (crc32(bytes.subarray(0, Number(reader.footer.summaryStart) - dataEndLength)) !== checksums[0]) throw new Error("data CRC");

// Each message must fit both the schema in the file and Foxglove's of that name.
const ajv = new Ajv({ strict: false });
const checks = new Map(
  [...reader.schemasById].map(([id, { name, data }]) => [
    id,
    [parse(data), schemas[name.replace("foxglove.", "")]].map((schema) => ajv.compile(schema)),
  ]),
);

const start = reader.statistics.messageStartTime;
const messages = [];
for await (const { channelId, logTime, data } of reader.readMessages({ validateCrcs: true })) {
  const { topic, schemaId } = reader.channelsById.get(channelId);
  const message = parse(data);
  for (const fits of checks.get(schemaId)) {
    if (!fits(message)) throw new Error(`${topic}: ${ajv.errorsText(fits.errors)}`);
  }
  messages.push({ topic, t: Number(logTime - start) / 1e9, message });
}

const counts = [streamed, Number(reader.statistics.messageCount), messages.length];
console.log(JSON.stringify({ isWhole: stream.done(), chunks: reader.chunkIndexes.length, checksums, counts, messages }));
