// Solves one instance with LEMON's network simplex, and prints the optimum and the
// least seconds of several runs. The graph is built beforehand and is not timed.
//
// usage: lemon FILE RUNS
// FILE holds little-endian float64s: sources, destinations, lanes; the supplies;
// the demands; and for each lane its source, destination and rate.
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <vector>

using Graph = lemon::StaticDigraph;
using Simplex = lemon::NetworkSimplex<Graph, int, int>;

static int readWhole(std::istream &in) {
  double value = 0;
  in.read(reinterpret_cast<char *>(&value), sizeof value);
  return static_cast<int>(value);
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  std::ifstream in(argv[1], std::ios::binary);
  const int sources = readWhole(in), destinations = readWhole(in), lanes = readWhole(in);
  std::vector<int> balance, rates;
  std::vector<std::pair<int, int>> ends;
  for (int v = 0; v < sources + destinations; v++) balance.push_back(v < sources ? readWhole(in) : -readWhole(in));
  for (int lane = 0; lane < lanes; lane++) {
    const int from = readWhole(in), to = readWhole(in);
    ends.emplace_back(from, sources + to);
    rates.push_back(readWhole(in));
  }
  if (!in) return 1;

  Graph graph;
  graph.build(sources + destinations, ends.begin(), ends.end());
  Graph::NodeMap<int> supply(graph);
  Graph::ArcMap<int> cost(graph);
  for (int v = 0; v < sources + destinations; v++) supply[Graph::node(v)] = balance[v];
  for (int lane = 0; lane < lanes; lane++) cost[Graph::arc(lane)] = rates[lane];

  double least = 1e9;
  long long optimum = 0;
  for (int run = 0; run < std::atoi(argv[2]); run++) {
    const auto start = std::chrono::steady_clock::now();
    Simplex simplex(graph);
    if (simplex.costMap(cost).supplyMap(supply).run() != Simplex::OPTIMAL) return 1;
    least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    optimum = simplex.totalCost<long long>();
  }
  std::printf("%lld %.6f\n", optimum, least);
}
