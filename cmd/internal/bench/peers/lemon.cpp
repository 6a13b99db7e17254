// Solves one network with LEMON's network simplex, and prints the optimum and the least processor
// seconds of several runs, or of fewer once they have taken two seconds. The graph is built beforehand and is not timed.
//
// usage: lemon FILE RUNS
// FILE holds little-endian int32s: nodes, arcs; each node's supply; and for each
// arc, in rising order of tails, its tail, head, cost and capacity, or -1 for none.
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <limits>
#include <vector>

using Graph = lemon::StaticDigraph;
using Simplex = lemon::NetworkSimplex<Graph, int, int>;

static int readWhole(std::istream &in) {
  std::int32_t value = 0;
  in.read(reinterpret_cast<char *>(&value), sizeof value);
  return value;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  std::ifstream in(argv[1], std::ios::binary);
  const int nodes = readWhole(in), arcs = readWhole(in);
  std::vector<int> balance, costs, capacities;
  std::vector<std::pair<int, int>> ends;
  for (int v = 0; v < nodes; v++) balance.push_back(readWhole(in));
  for (int a = 0; a < arcs; a++) {
    const int tail = readWhole(in), head = readWhole(in);
    ends.emplace_back(tail, head);
    costs.push_back(readWhole(in));
    capacities.push_back(readWhole(in));
  }
  if (!in) return 1;

  Graph graph;
  graph.build(nodes, ends.begin(), ends.end());
  Graph::NodeMap<int> supply(graph);
  Graph::ArcMap<int> cost(graph), capacity(graph);
  bool capacitated = false;
  for (int v = 0; v < nodes; v++) supply[Graph::node(v)] = balance[v];
  for (int a = 0; a < arcs; a++) {
    cost[Graph::arc(a)] = costs[a];
    capacity[Graph::arc(a)] = capacities[a] < 0 ? std::numeric_limits<int>::max() : capacities[a];
    capacitated = capacitated || capacities[a] >= 0;
  }

  double least = 1e9, spent = 0;
  long long optimum = 0;
  for (int run = 0; run < std::atoi(argv[2]) && (run < 2 || spent < 2); run++) {
    const std::clock_t start = std::clock();
    Simplex simplex(graph);
    if (capacitated) simplex.upperMap(capacity);
    if (simplex.costMap(cost).supplyMap(supply).run() != Simplex::OPTIMAL) return 1;
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    least = std::min(least, seconds);
    spent += seconds;
    optimum = simplex.totalCost<long long>();
  }
  std::printf("%lld %.6f\n", optimum, least);
}
