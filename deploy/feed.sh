#!/bin/sh
# Gives the compose stack something to show: feed.sh BROKERS DATA_FOLDER
set -eu
brokers=$1
data=$2

simulated() {
  rate=$1
  shift
  depmon simulate "$@" | depmon feed - --brokers "$brokers" --pair SimA/SimB --rate "$rate"
}

# One window at once, so that the graphs start now.
simulated 1000 gaussian --params 0.7071 --count 600 --seed 0

for index in CAC FTSE; do
  depmon feed "$data/eustockmarkets.csv" --brokers "$brokers" --pair "DAX/$index" --x DAX --y "$index" --time none --rate 25 &
done

# Kendall's tau stays at 0.5. Every two minutes, the crashes start or stop coming together.
seed=1
while true; do
  simulated 20 gaussian --params 0.7071 --count 2400 --seed "$seed"
  simulated 20 clayton --params 2 --count 2400 --seed "$((seed + 1))"
  seed=$((seed + 2))
done
