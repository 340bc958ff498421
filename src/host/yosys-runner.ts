// Runs a Yosys script on files that are held in memory: in WebAssembly on a thread, or in a program of the user's.
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { CrcsmithError } from '../base/errors.js';
import { announce } from './interruption.js';

export type Files = Record<string, string>;

/** A program, or the entry point of a copy of `@yowasp/yosys`. Unset: the copy that comes with crcsmith. */
export type Yosys = { readonly program: string } | { readonly module: string } | undefined;

export interface Run {
  /** The text files that the run added. */
  readonly files: Files;
  readonly log: string;
  /** Why it failed, for when the log does not say. */
  readonly failure?: string;
}

const PACKAGE = '@yowasp/yosys';
const MOST_OUTPUT = 1 << 28;

/** A thread can be stopped, which HDL with an endless loop needs, and can have the stack that deep expressions need. */
const THREAD = `
const { parentPort } = require('node:worker_threads');
parentPort.on('message', async ({ module, words, given }) => {
  let log = '';
  const collect = (bytes) => void (log = (log + Buffer.from(bytes ?? []).toString()).slice(-100000));
  try {
    const all = await (await import(module)).runYosys(words, given, { stdout: collect, stderr: collect, fetchProgress() {} });
    const added = Object.entries(all).filter(([name, text]) => !(name in given) && typeof text === 'string');
    parentPort.postMessage({ files: Object.fromEntries(added), log });
  } catch (error) {
    parentPort.postMessage({ files: {}, log, failure: error.message });
  }
});`;

/** A thread keeps its compiled Yosys for the next run. */
const idle: Worker[] = [];

const tooSlow = (seconds: number): string => `it was still running after ${seconds} seconds`;

function runInThread(module: string, words: string[], given: Files, seconds?: number): Promise<Run> {
  const worker =
    idle.pop() ?? new Worker(THREAD, { eval: true, execArgv: [], resourceLimits: { stackSizeMb: 256 } });
  return new Promise((settle) => {
    const end = (run: Run, reusable = false): void => {
      clearTimeout(timer);
      worker.removeAllListeners('message').removeAllListeners('error').unref();
      if (reusable) idle.push(worker);
      else void worker.terminate();
      settle(run);
    };
    const fail = (failure: string): void => end({ files: {}, log: '', failure });
    const timer = seconds && setTimeout(() => fail(tooSlow(seconds)), 1000 * seconds);
    worker.on('message', (run: Run) => end(run, true)).on('error', (error) => fail(error.message));
    worker.ref();
    worker.postMessage({ module, words, given });
  });
}

/** Runs a program, with no shell, in a new folder that holds `given`. What it prints to stdout is the file `-`. */
export async function runProgram(program: string, words: string[], given: Files, seconds = 0): Promise<Run> {
  const cwd = mkdtempSync(join(tmpdir(), 'crcsmith-'));
  try {
    for (const [name, text] of Object.entries(given)) writeFileSync(join(cwd, name), text);
    const options = { cwd, timeout: 1000 * seconds, maxBuffer: MOST_OUTPUT };
    return await new Promise((settle, reject) => {
      execFile(/[\\/]/.test(program) ? resolve(program) : program, words, options, (error, stdout, log) => {
        if (error?.code === 'ENOENT' || error?.code === 'EACCES')
          return reject(new CrcsmithError(`Cannot run ${program}. Install it, or check its name.`));
        if (error)
          return settle({
            files: {},
            log: stdout + log,
            failure: error.killed ? tooSlow(seconds) : 'it gave no reason',
          });
        const added = readdirSync(cwd, { withFileTypes: true }).filter(
          (file) => file.isFile() && !(file.name in given),
        );
        const texts = added.map(({ name }) => [name, readFileSync(join(cwd, name), 'utf8')]);
        settle({ files: { ...Object.fromEntries(texts), '-': stdout }, log });
      });
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const entryFrom = (place: string): string => pathToFileURL(createRequire(place).resolve(PACKAGE)).href;

/** The user's own copy of the package, as a file in the current folder would find it, if it is not ours. */
export function usersYosys(): Yosys {
  try {
    const module = entryFrom(join(process.cwd(), 'index.js'));
    return module === entryFrom(import.meta.url) ? undefined : { module };
  } catch {
    return undefined;
  }
}

export function runScript(script: string, given: Files, yosys?: Yosys, seconds?: number): Promise<Run> {
  announce('running Yosys');
  // With -q, slang does not say where a fault is.
  const words = [...(script.startsWith('read_slang') ? [] : ['-q']), '-p', script];
  if (yosys && 'program' in yosys) return runProgram(yosys.program, words, given, seconds);
  return runInThread(yosys?.module ?? entryFrom(import.meta.url), words, given, seconds);
}
