// The part of bench/read/speed that needs the library. A read gets a process of its own, so that the peak
// memory is the read's.
#include <sys/resource.h>

#include <ctime>
#include <iostream>

#include "../read_models.h"
#include "bough/model_file.h"

namespace {

using namespace bough;

template <class Item>
std::size_t bytes_of(const std::vector<Item>& items) {
  std::size_t bytes = items.size() * sizeof(Item);
  for (const Item& item : items)
    bytes += item.name.capacity() > std::string().capacity() ? item.name.capacity() : 0;
  return bytes;
}

void time_read(const std::string& path) {
  const std::clock_t start = std::clock();
  const Model model = read_model(path);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::cout << seconds << ' ' << model.matrix.size() << ' ' << usage.ru_maxrss * 1024 << ' '
            << bytes_of(model.columns) + bytes_of(model.rows) + model.matrix.size() * sizeof(Entry) << '\n'
            << std::flush;
  std::cin.get();  // the model is kept until the caller lets go
}

int run(const std::vector<std::string>& words) {
  if (words.size() == 1) {
    time_read(words[0]);
    return 0;
  }
  for (const bench::Shape& shape : bench::kShapes) {
    if (words.size() != 3 || words[1] != shape.name) continue;
    write_model(bench::shaped_model(shape, std::stoi(words[2])), words[0]);
    return 0;
  }
  std::cerr
      << "usage: bough_read_probe FILE                  prints CPU seconds, nonzeros, peak and model bytes,\n"
         "                                              and ends when standard input does\n"
         "       bough_read_probe FILE SHAPE NONZEROS   writes a generated model\n";
  return 2;
}

}  // namespace

int main(int count, char** words) {
  try {
    return run({words + 1, words + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
