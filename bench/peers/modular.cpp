// Prints the fewest seconds of some n×n products modulo a 22-bit prime.
// Usage: modular fflas|flint N REPEATS
#include <fflas-ffpack/fflas/fflas.h>
#include <givaro/modular-balanced.h>

#include <flint/nmod_mat.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>
#include <random>
#include <string>
#include <vector>

constexpr int kPrime = 4194301;

static double fastest(int repeats, const std::function<void()>& product) {
  double best = 1e9;
  for (int i = 0; i < repeats; i++) {
    auto start = std::chrono::steady_clock::now();
    product();
    std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best = std::min(best, taken.count());
  }
  return best;
}

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  size_t n = std::stoul(argv[2]);
  int repeats = std::stoi(argv[3]);
  std::mt19937 random(1);
  if (std::string(argv[1]) == "fflas") {
    Givaro::ModularBalanced<double> field(kPrime);
    std::vector<double> a(n * n), b(n * n), c(n * n);
    for (double& x : a) x = int(random() % kPrime) - kPrime / 2;
    for (double& x : b) x = int(random() % kPrime) - kPrime / 2;
    std::printf("%f\n", fastest(repeats, [&] {
      FFLAS::fgemm(field, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, field.one, a.data(), n,
                   b.data(), n, field.zero, c.data(), n);
    }));
  } else {
    nmod_mat_t a, b, c;
    for (auto* matrix : {a, b, c}) {
      nmod_mat_init(matrix, n, n, kPrime);
      for (size_t i = 0; i < n * n; i++) nmod_mat_entry(matrix, i / n, i % n) = random() % kPrime;
    }
    std::printf("%f\n", fastest(repeats, [&] { nmod_mat_mul(c, a, b); }));
  }
}
