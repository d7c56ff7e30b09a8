// Prints a model's Pareto front, and fails unless it is complete.
//
//   npm ci
//   node front.mjs 127.0.0.1:50051 ../projects.lp

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

async function printFront(address, path) {
  const definition = protoLoader.loadSync("pareto/v1/service.proto", {
    includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
    enums: String,
  });
  const { ParetoService } = grpc.loadPackageDefinition(definition).pareto.v1;
  const client = new ParetoService(address, grpc.credentials.createInsecure(), {
    // The header names every variable, so it can pass the usual 4 MiB.
    "grpc.max_receive_message_length": -1,
  });

  let summary;
  for await (const response of client.solve({ file: { content: readFileSync(path) } })) {
    if (response.point) console.log(JSON.stringify(response.point.objectives));
    if (response.direction) console.log("ray", JSON.stringify(response.direction.objectives));
    summary ??= response.summary;
  }
  if (summary?.outcome !== "OUTCOME_COMPLETE") {
    throw new Error(`no complete front: ${summary?.outcome} ${summary?.detail ?? ""}`);
  }
}

try {
  if (process.argv.length !== 4) throw new Error("usage: node front.mjs ADDRESS MODEL_FILE");
  await printFront(process.argv[2], process.argv[3]);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
