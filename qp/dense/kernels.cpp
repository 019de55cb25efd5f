// Each kernel is written once over a vector type, and inlined into a function for each instruction set.
#include "dense/kernels.h"

#include <array>

namespace bough::qp::dense {
namespace {

using Two = double __attribute__((vector_size(2 * sizeof(double))));
using Four = double __attribute__((vector_size(4 * sizeof(double))));
using Eight = double __attribute__((vector_size(8 * sizeof(double))));

template <class Lanes>
struct Loops {
  static constexpr int kWidth = sizeof(Lanes) / sizeof(double);

  // Keeps kSums registers of the result while it passes down the rows.
  template <int kSums>
  [[gnu::always_inline]] static void add_panel(double* out, const double* start, const double* rows,
                                               const double* weights, int count, int length) {
    std::array<Lanes, kSums> sums;
    for (int s = 0; s < kSums; ++s) sums[s] = reinterpret_cast<const Lanes*>(start)[s];
    for (int t = 0; t < count; ++t) {
      const auto* row = reinterpret_cast<const Lanes*>(rows + std::ptrdiff_t{t} * length);
      for (int s = 0; s < kSums; ++s) sums[s] += weights[t] * row[s];
    }
    for (int s = 0; s < kSums; ++s) reinterpret_cast<Lanes*>(out)[s] = sums[s];
  }

  [[gnu::always_inline]] static void add_rows(double* out, const double* start, const double* rows,
                                              const double* weights, int count, int length) {
    int k = 0;
    for (; k + 8 * kWidth <= length; k += 8 * kWidth)
      add_panel<8>(out + k, start + k, rows + k, weights, count, length);
    if (k + 4 * kWidth <= length) {
      add_panel<4>(out + k, start + k, rows + k, weights, count, length);
      k += 4 * kWidth;
    }
    const int left = (length - k) / kWidth;
    if (left == 3) add_panel<3>(out + k, start + k, rows + k, weights, count, length);
    if (left == 2) add_panel<2>(out + k, start + k, rows + k, weights, count, length);
    if (left == 1) add_panel<1>(out + k, start + k, rows + k, weights, count, length);
  }

  [[gnu::always_inline]] static void rotate(double* a, double* b, double cosine, double sine, int length) {
    auto* first = reinterpret_cast<Lanes*>(a);
    auto* second = reinterpret_cast<Lanes*>(b);
    for (int k = 0; k < length / kWidth; ++k) {
      const Lanes old = first[k];
      first[k] = cosine * old + sine * second[k];
      second[k] = cosine * second[k] - sine * old;
    }
  }

  [[gnu::always_inline]] static void back_substitute(double* b, const double* lower, int stride,
                                                     const double* inverse_diagonal, int count) {
    auto* blocks = reinterpret_cast<Lanes*>(b);
    for (int s = count - 1; s > 0; --s) {
      const double solved = b[s] * inverse_diagonal[s];
      const auto* row = reinterpret_cast<const Lanes*>(lower + std::ptrdiff_t{s} * stride);
      for (int k = (s - 1) / kWidth; k >= 0; --k) blocks[k] -= solved * row[k];
    }
    for (int s = 0; s < count; ++s) b[s] *= inverse_diagonal[s];
  }

  [[gnu::always_inline]] static int most_violated(const double* value, const double* lower,
                                                  const double* upper, const double* weight, int length) {
    Lanes best{};
    Lanes best_block{};
    for (int k = 0; k < length / kWidth; ++k) {
      const Lanes here = reinterpret_cast<const Lanes*>(value)[k];
      const Lanes below = reinterpret_cast<const Lanes*>(lower)[k] - here;
      const Lanes above = here - reinterpret_cast<const Lanes*>(upper)[k];
      const Lanes score = (below > above ? below : above) * reinterpret_cast<const Lanes*>(weight)[k];
      best_block = score > best ? Lanes{} + static_cast<double>(k) : best_block;
      best = score > best ? score : best;
    }
    int chosen = -1;
    double chosen_score = 0.0;
    for (int lane = 0; lane < kWidth; ++lane) {
      const int k = static_cast<int>(best_block[lane]) * kWidth + lane;
      if (best[lane] > chosen_score || (best[lane] == chosen_score && k < chosen)) {
        chosen = k;
        chosen_score = best[lane];
      }
    }
    return chosen;
  }

  [[gnu::always_inline]] static bool any_gain_reaches(const double* row, const double* diagonal,
                                                      const double* gradient, const Pivoting& pivoting,
                                                      int length) {
    Lanes best = Lanes{} - 1.0;
    for (int k = 0; k < length / kWidth; ++k) {
      const Lanes element = reinterpret_cast<const Lanes*>(row)[k];
      const Lanes slope = reinterpret_cast<const Lanes*>(gradient)[k] - pivoting.step * element;
      const Lanes pivot = reinterpret_cast<const Lanes*>(diagonal)[k] - pivoting.inverse * element * element;
      const Lanes lead = slope * slope - pivoting.wanted * pivot;
      best = lead > best ? lead : best;
    }
    bool reaches = false;
    for (int lane = 0; lane < kWidth; ++lane) reaches |= best[lane] >= 0.0;
    return reaches;
  }
};

template <auto kLoop, class... Arguments>
auto run_portable(Arguments... arguments) {
  return kLoop(arguments...);
}

template <class Lanes>
Kernels portable_kernels() {
  return {run_portable<Loops<Lanes>::add_rows>, run_portable<Loops<Lanes>::rotate>,
          run_portable<Loops<Lanes>::back_substitute>, run_portable<Loops<Lanes>::most_violated>,
          run_portable<Loops<Lanes>::any_gain_reaches>};
}

#if defined(__x86_64__)
template <auto kLoop, class... Arguments>
[[gnu::target("avx2")]] auto run_avx2(Arguments... arguments) {
  return kLoop(arguments...);
}

template <auto kLoop, class... Arguments>
[[gnu::target("avx512f")]] auto run_avx512(Arguments... arguments) {
  return kLoop(arguments...);
}
#endif

}  // namespace

InstructionSet widest_instruction_set() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) return InstructionSet::avx512;
  if (__builtin_cpu_supports("avx2")) return InstructionSet::avx2;
#endif
  return InstructionSet::portable;
}

Kernels kernels_for(InstructionSet set) {
#if defined(__x86_64__)
  if (set == InstructionSet::avx512) {
    return {run_avx512<Loops<Eight>::add_rows>, run_avx512<Loops<Eight>::rotate>,
            run_avx512<Loops<Eight>::back_substitute>, run_avx512<Loops<Eight>::most_violated>,
            run_avx512<Loops<Eight>::any_gain_reaches>};
  }
  if (set == InstructionSet::avx2) {
    return {run_avx2<Loops<Four>::add_rows>, run_avx2<Loops<Four>::rotate>,
            run_avx2<Loops<Four>::back_substitute>, run_avx2<Loops<Four>::most_violated>,
            run_avx2<Loops<Four>::any_gain_reaches>};
  }
#endif
  return set == InstructionSet::eight_plain_lanes ? portable_kernels<Eight>() : portable_kernels<Two>();
}

}  // namespace bough::qp::dense
