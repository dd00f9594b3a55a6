import { workerData } from "node:worker_threads";
import { Inputs } from "../../inputs/inputs";
import { firstLineOf } from "../../problems/problem";
import { readDocument } from "../read";
import type { BulkResolver } from "../types";
import { answerOf, consult } from "./answer";
import type { Question, Reply, ThreadData } from "./ask";

const { file, port, signal } = workerData as ThreadData;
let config: unknown;

async function replyTo({ path, name }: Question): Promise<Reply> {
  try {
    config ??= readDocument(file, new Inputs()).value;
    const entry = path.reduce<unknown>((value, step) => (value as Record<string, unknown>)[step], config);
    for (const resolver of [entry].flat(2) as BulkResolver[]) {
      const answer = answerOf(await consult(resolver, name), name);
      if (answer) return { answer };
    }
    return {};
  } catch (error) {
    return { error: firstLineOf(error) };
  }
}

port.on("message", (question: Question) => {
  void replyTo(question).then((reply) => {
    port.postMessage(reply);
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
});
