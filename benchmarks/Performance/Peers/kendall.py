"""Prints the seconds that one scipy.stats.kendalltau call takes on the sample in a CSV file."""
import statistics
import sys
import timeit

import numpy
from scipy.stats import kendalltau

x, y = numpy.loadtxt(sys.argv[1], delimiter=",", unpack=True)
calls = 100
print(statistics.median(timeit.repeat(lambda: kendalltau(x, y), number=calls, repeat=41)) / calls)
