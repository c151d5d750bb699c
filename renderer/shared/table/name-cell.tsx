/** A name over a quieter line, for the first column. */
export function NameCell({ name, note }: { name: string; note?: string }) {
  return (
    <>
      <div className="name" title={name}>
        {name}
      </div>
      <div className="note" title={note}>
        {note}
      </div>
    </>
  );
}
