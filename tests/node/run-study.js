// A client that has nothing of Bedset but the files that `bedset protos` writes. It uploads a
// field, runs a study, moves a top, runs the study again, and downloads what that run wrote.
//
//   node run-study.js PROTOS HOST:PORT OUT FILE...

import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

const [protos, endpoint, out, ...files] = process.argv.slice(2);
const contracts = loadSync("bedset/v1/study_service.proto", { includeDirs: [protos] });
const { bedset, google } = grpc.loadPackageDefinition(contracts);
const connect = (Service) => new Service(endpoint, grpc.credentials.createInsecure());
const ingest = connect(bedset.v1.IngestService);
const studies = connect(bedset.v1.StudyService);
const operations = connect(google.longrunning.Operations);
const call = (client, method, request) => promisify(client[method]).call(client, request);

const field = "node";
const name = `fields/${field}/studies/main`;

async function upload() {
  const stream = ingest.Upload();
  for (const path of files) {
    stream.write({ field, file: { path: basename(path) }, data: readFileSync(path) });
  }
  await stream.end().toArray();
}

async function run() {
  let operation = await call(studies, "RunStudy", { name });
  while (!operation.done) {
    operation = await call(operations, "WaitOperation", { name: operation.name });
  }
  if (operation.error) throw new Error(operation.error.message);
  return bedset.v1.RunStudyResponse.deserialize(operation.response.value);
}

async function download(run) {
  for await (const piece of studies.ExportStudy({ name: run })) {
    const path = join(out, piece.name);
    mkdirSync(dirname(path), { recursive: true });
    appendFileSync(path, piece.data ?? "");
  }
}

await upload();
const study = {
  facies: { labels: { source: "LITH" }, method: { gaussian: {} } },
  petrophysics: { parameters: { rw: { number: 0.05 } } },
  maps: { surfaces: [{ property: "net_pay_m", zone: "Oil" }] },
};
await call(studies, "UpdateStudy", { name, study });
await run();
await call(ingest, "EditTops", { field, well: "D", edits: [{ name: "Water", mdM: 1030 }] });
await download((await run()).run);
console.log(JSON.stringify(await call(studies, "CompareRuns", { name })));
