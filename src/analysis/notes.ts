/** What a reader must know, as data. Each code has its own figures besides, from which `reports/` words it. */
export interface Note {
  code: string;
  /** A caution undermines the verdict, and stands before it. A remark follows the tables. */
  severity: "caution" | "remark";
  methods: string[];
}

type FiguresIn<Found> = Found extends (infer Item)[] ? Item : Exclude<Found, false | undefined>;
type NotesIn<Table> = { [Code in keyof Table]: Note & { code: Code } & FiguresIn<Table[Code]> }[keyof Table];

/** `found` has, by code, the figures of one note or of several. A code that does not apply is falsy. */
export function notesFrom<Table extends Record<string, object | false | undefined>>(
  severity: Note["severity"],
  found: Table,
): NotesIn<Table>[] {
  return Object.entries(found).flatMap(([code, figures]) =>
    [figures || []].flat().map((fields) => ({ code, severity, methods: [], ...fields }) as NotesIn<Table>),
  );
}

export function isCaution({ severity }: Note): boolean {
  return severity === "caution";
}
