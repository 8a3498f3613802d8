// The viewer's data are files, which a server makes on demand and an exported site holds. Piece.cs writes them.

export type Piece<Fields> = Fields & { columns: Map<string, Int32Array | Uint8Array> };

const mostKept = 64;

/** The pieces in one folder. The last few are kept, so that a place and its neighbours are fetched once. */
export class Pieces {
  private readonly kept = new Map<string, Promise<unknown>>();

  constructor(private readonly folder: URL) {}

  get<Fields>(name: string): Promise<Piece<Fields>> {
    const piece = this.kept.get(name) ?? fetchPiece(new URL(`${name}.bin`, this.folder));
    this.kept.delete(name);
    this.kept.set(name, piece);
    piece.catch(() => this.kept.delete(name));
    for (const oldest of [...this.kept.keys()].slice(0, -mostKept)) {
      this.kept.delete(oldest);
    }
    return piece as Promise<Piece<Fields>>;
  }
}

export async function fetchOrExplain(url: URL): Promise<Response> {
  // A site can be exported again with other options, under the same names.
  const response = await fetch(url, { cache: "no-cache" }).catch(() => {
    throw new Error(
      url.protocol === "file:"
        ? "A browser lets no page read files from disk. Put this folder on a web host, or use phyloepi serve."
        : "The server does not answer. Is it still running?",
    );
  });
  if (!response.ok) {
    const refusal = await response.json().catch(() => ({}));
    throw new Error(refusal.error ?? `${url.pathname} gave status ${response.status}. Reload the page.`);
  }
  return response;
}

async function fetchPiece(url: URL): Promise<Piece<unknown>> {
  const unpacked = (await fetchOrExplain(url)).body?.pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(unpacked).arrayBuffer().catch(() => {
    throw new Error(`${url.pathname} is damaged or was cut short.`);
  });
  let offset = new Uint8Array(buffer).indexOf("\n".charCodeAt(0)) + 1;
  const fields = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 0, offset)));
  const columns = new Map<string, Int32Array | Uint8Array>();
  for (const name of [...fields.integers, ...fields.bytes]) {
    const Column = columns.size < fields.integers.length ? Int32Array : Uint8Array;
    columns.set(name, new Column(buffer, offset, fields.rows));
    offset += fields.rows * Column.BYTES_PER_ELEMENT;
  }
  return { ...fields, columns };
}
