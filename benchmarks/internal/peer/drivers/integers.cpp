// Times FLINT over the integers, and gives its answers.
//   integers rank|det|solve|inverse|rref|nullspace THREADS < MATRIX
// MATRIX is "ROWS COLS" and then the entries, row by row; `solve` takes its last column as the
// right-hand side. The first line printed is the seconds, and the rest is the answer: a number, or
// rows of fractions in lowest terms. `nullspace` prints only the dimension.
// The exit status is 3 if `solve` or `inverse` is given a singular matrix.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>

static void printFractions(const fmpz_mat_t numerators, const fmpz_t denominator) {
  fmpq_t x;
  fmpq_init(x);
  for (slong i = 0; i < numerators->r; i++)
    for (slong j = 0; j < numerators->c; j++) {
      fmpq_set_fmpz_frac(x, fmpz_mat_entry(numerators, i, j), denominator);
      fmpq_print(x);
      putchar(j + 1 < numerators->c ? ' ' : '\n');
    }
}

int main(int argc, char** argv) {
  fmpz_mat_t a, x, left, right;
  fmpz_mat_init(a, 0, 0);
  if (argc != 3 || fmpz_mat_read(a) <= 0) return 2;
  std::string job = argv[1];
  flint_set_num_threads(atoi(argv[2]));
  slong m = a->r, n = a->c;
  fmpz_t number;
  fmpz_init(number);
  fmpz_mat_init(x, job == "nullspace" ? n : m, job == "solve" ? 1 : n);

  bool matrix = job == "solve" || job == "inverse" || job == "rref", regular = true;
  auto start = std::chrono::steady_clock::now();
  if (job == "rank") fmpz_set_si(number, fmpz_mat_rank(a));
  else if (job == "det") fmpz_mat_det(number, a);
  else if (job == "nullspace") fmpz_set_si(number, fmpz_mat_nullspace(x, a));
  else if (job == "rref") fmpz_mat_rref(x, number, a);
  else if (job == "inverse") regular = fmpz_mat_inv(x, number, a);
  else if (job == "solve") {
    fmpz_mat_window_init(left, a, 0, 0, m, n - 1);
    fmpz_mat_window_init(right, a, 0, n - 1, m, n);
    regular = fmpz_mat_solve(x, number, left, right);
  } else return 2;
  std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  if (!regular) return 3;

  printf("%.6f\n", took.count());
  if (matrix) printFractions(x, number);
  else fmpz_print(number), putchar('\n');
}
