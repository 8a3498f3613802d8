// Prints the named columns of an Arrow file as Apache's JavaScript library reads it, through the file's footer.
import { readFileSync } from "node:fs";
import { CompressionType, compressionRegistry, tableFromIPC } from "apache-arrow";
import { decompress } from "fzstd";

compressionRegistry.set(CompressionType.ZSTD, { decode: (frames) => decompress(frames) });

const [path, ...columns] = process.argv.slice(2);
for (const row of tableFromIPC(readFileSync(path))) {
  console.log(columns.map((column) => row[column]).join("\t"));
}
