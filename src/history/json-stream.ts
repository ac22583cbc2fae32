/** JSON that is made a piece at a time, as it is sent, so that no answer has to be in memory whole. */
export class JsonStream implements Iterable<string | Uint8Array> {
  constructor(private readonly pieces: Iterable<string | Uint8Array>) {}

  [Symbol.iterator](): Iterator<string | Uint8Array> {
    return this.pieces[Symbol.iterator]();
  }
}

/** What `JSON.stringify` makes of an object, whose fields may be pieces themselves. */
export function objectOf(fields: object): JsonStream {
  return new JsonStream(fieldsOf(fields));
}

/** The same for a list of `count` items, each made when its turn comes. One that is undefined is left out. */
export function listOf(count: number, itemAt: (index: number) => unknown): JsonStream {
  return new JsonStream(itemsOf(count, itemAt));
}

function* fieldsOf(fields: object): Iterable<string | Uint8Array> {
  let text = "{";
  let comma = "";
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    text += `${comma}"${name}":`;
    comma = ",";
    if (value instanceof JsonStream) {
      yield text;
      yield* value;
      text = "";
    } else text += JSON.stringify(value);
  }
  yield `${text}}`;
}

function* itemsOf(count: number, itemAt: (index: number) => unknown): Iterable<string | Uint8Array> {
  yield "[";
  for (let index = 0, comma = ""; index < count; index++) {
    const item = itemAt(index);
    if (item === undefined) continue;
    if (item instanceof JsonStream) {
      yield comma;
      yield* item;
    } else yield comma + JSON.stringify(item);
    comma = ",";
  }
  yield "]";
}
