# Calls regions with DSS's multi-factor test in a folder that `phyloepi simulate --design` wrote, and writes dss.tsv.
# The model has a term for each branch, and one for each donor if the donors are crossed with the cell types.
suppressMessages(library(DSS))
setwd(commandArgs(trailingOnly = TRUE)[1])
sheet <- read.delim("samples.tsv", comment.char = "#")
tree <- ape::read.tree("lineage.nwk")
cell_types <- c(tree$tip.label, tree$node.label)
branches <- cell_types[tree$edge[, 2]]
root <- length(tree$tip.label) + 1
paths <- lapply(match(sheet$cell_type, cell_types), function(node) {
  if (node == root) character() else cell_types[ape::nodepath(tree, root, node)]
})
design <- as.data.frame(sapply(branches, function(branch) sapply(paths, function(path) as.numeric(branch %in% path))))

# Without replicates a term for every branch leaves no residual, so each branch is fitted alone.
has_replicates <- anyDuplicated(sheet$cell_type) > 0
is_crossed <- all(table(sheet$donor, sheet$cell_type) > 0)
design$donor <- factor(sheet$donor)
reads <- makeBSseqData(lapply(sheet$file, function(file) {
  with(read.delim(file, header = FALSE), data.frame(chr = V1, pos = V2, N = V5 + V6, X = V5))
}), sheet$file)
fit_terms <- function(terms) DMLfit.multiFactor(reads, design, reformulate(c(terms, if (is_crossed) "donor")))
whole_fit <- if (has_replicates) fit_terms(branches)

cat("chrom\tstart\tend\tbranch\tdelta\n", file = "dss.tsv")
for (branch in branches) {
  tests <- DMLtest.multiFactor(if (has_replicates) whole_fit else fit_terms(branch), coef = branch)
  # Its default least length, 50 bp, would rule out many planted regions. Only the sign of areaStat is used.
  found <- callDMR(tests, p.threshold = 0.001, minlen = 1)
  if (NROW(found) > 0) {
    regions <- with(found, data.frame(chr, start - 1L, end + 1L, branch, areaStat))
    write.table(regions, "dss.tsv", append = TRUE, quote = FALSE, sep = "\t", row.names = FALSE, col.names = FALSE)
  }
}
