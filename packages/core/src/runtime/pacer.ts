/** Milliseconds of work after which a source lets timers, signals and the page have their turn. */
const TIME_SLICE = 20;

export function nextTask(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => void };
  return new Promise((resolve) => {
    if (setImmediate) return setImmediate(resolve);
    // Browsers delay a nested setTimeout by 4 ms, but not a message.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** The backpressure that RxJS lacks: blocks downstream hold a source, and it waits before its next chunk. */
export class Pacer {
  #holds: Promise<unknown>[] = [];
  #sliceStart: number = performance.now();

  hold(until: Promise<unknown>): void {
    // A failure is reported by the block that failed.
    this.#holds.push(until.catch(() => undefined));
  }

  async ready(): Promise<void> {
    while (this.#holds.length > 0) await Promise.all(this.#holds.splice(0));
    if (performance.now() - this.#sliceStart < TIME_SLICE) return;
    await nextTask();
    this.#sliceStart = performance.now();
  }
}
