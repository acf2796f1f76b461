// Times a loop of FLINT's nmod_mat_lu on one thread, over matrices that it has already read.
//   batch P N COUNT FILE
// FILE ends with COUNT matrices of N x N residues, as 64-bit words in this machine's order.
// The first line printed is the seconds, and then comes a line for each rank.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <flint/flint.h>
#include <flint/nmod_mat.h>

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  size_t n = strtoull(argv[2], nullptr, 10), count = strtoull(argv[3], nullptr, 10);
  std::vector<uint64_t> entries(count * n * n);
  FILE* file = fopen(argv[4], "rb");
  if (!file || fseek(file, -8 * (long)entries.size(), SEEK_END) || fread(entries.data(), 8, entries.size(), file) != entries.size()) return 1;

  nmod_mat_t a;
  nmod_mat_init(a, n, n, strtoull(argv[1], nullptr, 10));
  std::vector<slong> order(n), ranks(count);
  const uint64_t* next = entries.data();
  auto start = std::chrono::steady_clock::now();
  for (slong& rank : ranks) {
    for (size_t i = 0; i < n; i++)
      for (size_t j = 0; j < n; j++) nmod_mat_entry(a, i, j) = *next++;
    rank = nmod_mat_lu(order.data(), a, 0);
  }
  std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  printf("%.6f\n", took.count());
  for (slong rank : ranks) printf("%ld\n", rank);
}
