import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { Failure, firstLineOf } from "../../problems/problem";
import { problemAt, type KeyPath, type Place } from "../document";
import type { Entry } from "../model";
import type { BulkResolver } from "../types";
import { answerOf, consult, type Answer } from "./answer";

const PATIENCE_MS = 30_000;

export interface Question {
  path: KeyPath;
  name: string;
}

export interface Reply {
  answer?: Answer;
  error?: string;
}

export interface ThreadData {
  file: string;
  port: MessagePort;
  /** Is set to 1 once a reply has been sent. */
  signal: Int32Array;
}

/** One for each config file, for as long as `version` holds. */
const threads = new Map<string, ThreadData & { worker: Worker; version: string }>();
const asynchronous = new WeakSet<object>();

/** The first answer of an entry's resolvers. `version` changes with all that the config has loaded. */
export function askResolvers({ source, place }: Entry, name: string, version: string): Answer | undefined {
  const { resolvers } = source as { resolvers: BulkResolver[] };
  try {
    for (const resolver of asynchronous.has(source) ? [] : resolvers) {
      const result = consult(resolver, name) as Partial<Promise<unknown>> | undefined;
      if (typeof result?.then === "function") {
        void result.then(undefined, () => undefined);
        asynchronous.add(source);
        break;
      }
      if (result) return answerOf(result, name);
    }
    return asynchronous.has(source) ? askInThread(place, name, version) : undefined;
  } catch (error) {
    const fix =
      'Mend the resolver. It gives nothing, a module\'s path, or { from: "module", name: "export", sideEffects }.';
    throw error instanceof Failure
      ? error
      : new Failure([
          problemAt(
            place,
            "BULK_RESOLVER_FAILED",
            `This resolver failed on the name ${name}: ${firstLineOf(error)}`,
            fix,
          ),
        ]);
  }
}

/** Babel cannot await. So another thread runs the config anew and awaits the answer, while this one sleeps. */
function askInThread(place: Place, name: string, version: string): Answer | undefined {
  const { file } = place.document;
  if (file === undefined)
    throw new Failure([
      problemAt(
        place,
        "BULK_RESOLVER_FAILED",
        "This resolver is asynchronous, and an inline config cannot be awaited.",
        "Move the config into a file, such as bulk.config.js.",
      ),
    ]);
  let thread = threads.get(file);
  if (thread?.version !== version) {
    void thread?.worker.terminate();
    const { port1, port2 } = new MessageChannel();
    const signal = new Int32Array(new SharedArrayBuffer(4));
    // Without the hooks of this process, which may be waiting for this very answer.
    const worker = new Worker(require.resolve("./thread"), {
      workerData: { file, port: port2, signal } satisfies ThreadData,
      transferList: [port2],
      execArgv: [],
    });
    worker.on("error", () => threads.delete(file)).unref();
    threads.set(file, (thread = { file, port: port1, signal, worker, version }));
  }
  Atomics.store(thread.signal, 0, 0);
  thread.port.postMessage({ path: place.path, name } satisfies Question);
  Atomics.wait(thread.signal, 0, 0, PATIENCE_MS);
  const reply = receiveMessageOnPort(thread.port)?.message as Reply | undefined;
  if (!reply) thread.version = "";
  if (!reply || reply.error !== undefined)
    throw new Error(reply?.error ?? `it gave no answer in ${PATIENCE_MS / 1000} seconds`);
  return reply.answer;
}
