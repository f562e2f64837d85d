# Prints the seconds that one pcaPP::cor.fk call takes on the sample in a CSV file.
sample <- read.csv(commandArgs(trailingOnly = TRUE)[1], header = FALSE)
x <- sample[[1]]
y <- sample[[2]]
tau <- pcaPP::cor.fk
calls <- 300
seconds <- replicate(41, {
  start <- Sys.time()
  for (i in seq_len(calls)) tau(x, y)
  as.numeric(Sys.time() - start, units = "secs")
})
cat(median(seconds) / calls, "\n")
