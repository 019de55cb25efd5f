// Each kernel is written once over four lanes, and inlined into a function for each instruction set.
#include "tableau/row_kernels.h"

#include "bough/qp/program.h"

namespace bough::qp::tableau {
namespace {

using Quad = double __attribute__((vector_size(4 * sizeof(double))));

struct QuadLoops {
  [[gnu::always_inline]] static const Quad* quads(const double* values) {
    return reinterpret_cast<const Quad*>(values);
  }

  [[gnu::always_inline]] static void add_to_rows(double* rows, const int* listed, const double* factors,
                                                 int count, const double* source, int length) {
    const auto row = [&](int k) {
      return reinterpret_cast<Quad*>(rows + std::ptrdiff_t{listed[k]} * length);
    };
    const Quad* added = quads(source);
    int k = 0;
    for (; k + 2 <= count; k += 2) {
      Quad* first = row(k);
      Quad* second = row(k + 1);
      const double first_factor = factors[k];
      const double second_factor = factors[k + 1];
      for (int q = 0; q < length / 4; q += 2) {
        const Quad low = added[q];
        const Quad high = added[q + 1];
        first[q] += first_factor * low;
        first[q + 1] += first_factor * high;
        second[q] += second_factor * low;
        second[q + 1] += second_factor * high;
      }
    }
    if (k == count) return;
    Quad* last = row(k);
    const double factor = factors[k];
    for (int q = 0; q < length / 4; ++q) last[q] += factor * added[q];
  }

  [[gnu::always_inline]] static void multiply(const double* rows, int count, const double* x, double* out,
                                              int length) {
    for (int i = 0; i < count; ++i) {
      const Quad* row = quads(rows + std::ptrdiff_t{i} * length);
      Quad low{};
      Quad high{};
      for (int q = 0; q < length / 4; q += 2) {
        low += row[q] * quads(x)[q];
        high += row[q + 1] * quads(x)[q + 1];
      }
      low += high;
      out[i] = (low[0] + low[2]) + (low[1] + low[3]);
    }
  }

  [[gnu::always_inline]] static double sum_of_squares(const double* row, int length) {
    Quad low{};
    Quad high{};
    for (int q = 0; q < length / 4; q += 2) {
      low += quads(row)[q] * quads(row)[q];
      high += quads(row)[q + 1] * quads(row)[q + 1];
    }
    low += high;
    return (low[0] + low[2]) + (low[1] + low[3]);
  }

  [[gnu::always_inline]] static void find_steps(const double* row, const double* cost,
                                                const double* direction, double sign, double least,
                                                double tolerance, double* steps, int length) {
    const Quad zero{};
    for (int q = 0; q < length / 4; ++q) {
      const Quad size = sign * quads(row)[q] * quads(direction)[q];
      const Quad slack = quads(cost)[q] * quads(direction)[q];
      const Quad step = ((slack > zero ? slack : zero) + tolerance) / size;
      reinterpret_cast<Quad*>(steps)[q] = size > least ? step : zero + kInf;
    }
  }

  [[gnu::always_inline]] static int place_of_least(const double* values, int length) {
    Quad least = Quad{} + kInf;
    Quad block{};
    Quad here{};
    for (int q = 0; q < length / 4; q += 2, here += 8.0) {
      const Quad low = quads(values)[q];
      const Quad high = quads(values)[q + 1];
      const Quad lesser = high < low ? high : low;
      block = lesser < least ? here : block;
      least = lesser < least ? lesser : least;
    }
    int lane = 0;
    for (int other = 1; other < 4; ++other) lane = least[other] < least[lane] ? other : lane;
    if (least[lane] == kInf) return -1;
    const int place = static_cast<int>(block[lane]) + lane;
    return values[place] == least[lane] ? place : place + 4;
  }
};

template <auto kLoop, class... Arguments>
auto with_any_processor(Arguments... arguments) {
  return kLoop(arguments...);
}

#if defined(__x86_64__)
template <auto kLoop, class... Arguments>
[[gnu::target("avx2")]] auto with_avx2(Arguments... arguments) {
  return kLoop(arguments...);
}
#endif

}  // namespace

RowKernels row_kernels_for([[maybe_unused]] dense::InstructionSet set) {
#if defined(__x86_64__)
  if (set >= dense::InstructionSet::avx2) {
    return {with_avx2<QuadLoops::add_to_rows>, with_avx2<QuadLoops::multiply>,
            with_avx2<QuadLoops::sum_of_squares>, with_avx2<QuadLoops::find_steps>,
            with_avx2<QuadLoops::place_of_least>};
  }
#endif
  return {with_any_processor<QuadLoops::add_to_rows>, with_any_processor<QuadLoops::multiply>,
          with_any_processor<QuadLoops::sum_of_squares>, with_any_processor<QuadLoops::find_steps>,
          with_any_processor<QuadLoops::place_of_least>};
}

}  // namespace bough::qp::tableau
