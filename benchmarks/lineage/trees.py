"""Rooted trees, and the ways in which two are compared."""

import re
from dataclasses import dataclass

RECENT_NODES = 5


@dataclass(frozen=True)
class Tree:
    parents: dict  # None for the root

    @staticmethod
    def parse(newick):
        """Reads from the end, where the root is. Unnamed nodes are numbered."""
        parents = {}
        ancestors = [None]
        topology = re.sub(r"\[.*?\]|:[-+.\de]+|[;\s]", "", newick)
        for label in reversed(re.findall(r"\(|\)?[^(),]+|\)", topology)):
            if label == "(":
                ancestors.pop()
                continue
            name = label.lstrip(")") or f"#{len(parents)}"
            parents[name] = ancestors[-1]
            if label.startswith(")"):
                ancestors.append(name)
        return Tree(parents)

    @staticmethod
    def random(nodes, random):
        """Each node hangs on one of the few before it, which gives chains, forks and polytomies."""
        parents = {f"n{node}": f"n{random.integers(max(0, node - RECENT_NODES), node)}" for node in range(1, nodes)}
        return Tree({"n0": None} | parents)

    def children(self, node):
        return [child for child, parent in self.parents.items() if parent == node]

    def newick(self, node):
        children = ",".join(map(self.newick, self.children(node)))
        return f"({children}){node}" if children else node

    def clade(self, node):
        return {node}.union(*map(self.clade, self.children(node)))

    def splits(self, sampled, root):
        """The sampled cell types beyond each branch, as seen from the root."""
        sides = [frozenset(self.clade(node) & sampled) for node in self.parents]
        return {frozenset(sampled - side) if root in side else side for side in sides} - {frozenset()}

    def descents(self, sampled):
        """Each sampled cell type with its nearest sampled ancestor."""
        pairs = set()
        for node in sampled:
            ancestor = self.parents[node]
            while ancestor is not None and ancestor not in sampled:
                ancestor = self.parents[ancestor]
            if ancestor is not None:
                pairs.add((ancestor, node))
        return pairs
