"""Reads bigBed and bigWig files as UCSC's search does, which takes a chromosome's id for its rank in the name tree.

For each file it prints the chromosome of every data block, and every item that a bigBed's index of names leads to.
"""

import struct
import sys
import zlib
from pathlib import Path

KEY_TREE_HEADER = 32
BLOCK_TREE_HEADER = 48
NODE_HEADER = 4


def key_tree(data, at):
    """The keys and values of a B+ tree, from left to right."""
    key_size, value_size = struct.unpack_from("<II", data, at + 8)

    def below(node):
        is_leaf, count = struct.unpack_from("<?xH", data, node)
        size = key_size + (value_size if is_leaf else 8)
        for entry in range(node + NODE_HEADER, node + NODE_HEADER + count * size, size):
            value = data[entry + key_size:entry + size]
            if is_leaf:
                yield data[entry:entry + key_size].rstrip(b"\0"), value
            else:
                yield from below(int.from_bytes(value, "little"))

    return below(at + KEY_TREE_HEADER)


def blocks(data, node):
    """The offset and chromosome id of each block in an R-tree."""
    is_leaf, count = struct.unpack_from("<?xH", data, node)
    for entry in range(count):
        chrom_id, offset = struct.unpack_from("<I12xQ", data, node + NODE_HEADER + entry * (32 if is_leaf else 24))
        yield from [(offset, chrom_id)] if is_leaf else blocks(data, offset)


def items(block):
    while block:
        chrom_id, start, end = struct.unpack_from("<III", block)
        columns, block = block[12:].split(b"\0", 1)
        yield chrom_id, start, end, columns.split(b"\t")[0]


def named_items(data):
    (extension,) = struct.unpack_from("<Q", data, 56)
    if not extension:
        return
    (index_list,) = struct.unpack_from("<Q", data, extension + 4)
    (name_tree,) = struct.unpack_from("<Q", data, index_list + 4)
    for name, place in key_tree(data, name_tree):
        offset, size = struct.unpack("<QQ", place)
        yield from (item for item in items(zlib.decompress(data[offset:offset + size])) if item[-1] == name)


for path in sys.argv[1:]:
    content = Path(path).read_bytes()
    chrom_tree, _, block_tree = struct.unpack_from("<QQQ", content, 8)
    by_rank = [name.decode() for name, _ in key_tree(content, chrom_tree)]
    for _, rank in sorted(blocks(content, block_tree + BLOCK_TREE_HEADER)):
        print(path, "block", by_rank[rank], sep="\t")
    for rank, first, last, found in named_items(content):
        print(path, "item", f"{found.decode()} {by_rank[rank]} {first} {last}", sep="\t")
