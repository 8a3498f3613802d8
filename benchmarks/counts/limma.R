# Usage: Rscript limma.R LEVELS.tsv OUT.tsv
# The header names each sample's cell type: Parent, Left or Right. Each child is compared with all other samples.
suppressMessages(library(limma))
arguments <- commandArgs(trailingOnly = TRUE)
betas <- as.matrix(read.delim(arguments[1], check.names = FALSE))
rows <- which(rowSums(is.na(betas)) <= 1)
betas <- betas[rows, ]
cell_type <- factor(colnames(betas), levels = c("Parent", "Left", "Right"))
design <- model.matrix(~ 0 + cell_type)
sizes <- colSums(design)
against_rest <- function(child) ifelse(seq_along(sizes) == child, 1, -sizes / sum(sizes[-child]))
contrasts <- cbind(Left = against_rest(2), Right = against_rest(3))

test <- function(scale, values) {
  fit <- eBayes(contrasts.fit(lmFit(values, design), unname(contrasts)), trend = TRUE, robust = TRUE)
  best <- max.col(-replace(fit$p.value, is.na(fit$p.value), 1), ties.method = "first")
  cells <- cbind(seq_along(best), best)
  q_values <- matrix(p.adjust(fit$p.value, "BH"), ncol = 2)
  data.frame(scale, row = rows - 1, branch = colnames(contrasts)[best], delta = fit$coefficients[cells],
             p_value = fit$p.value[cells], q_value = q_values[cells])
}

bounded <- pmin(pmax(betas, 0.01), 0.99)
results <- rbind(test("beta", betas), test("M", log2(bounded / (1 - bounded))))
write.table(na.omit(results), arguments[2], sep = "\t", quote = FALSE, row.names = FALSE)
