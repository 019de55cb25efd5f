// Sends the service of service.h a mix of requests, and prints how each one ends.
#include <cmath>
#include <iostream>
#include <random>

#include "service.h"

namespace {

// Split goods evenly between two dealers. With seven kinds of goods the proof takes days.
std::shared_ptr<const bough::Model> market_split(int kinds) {
  std::minstd_rand random(1);
  bough::Model model;
  std::vector<bough::Variable> shops(10 * (kinds - 1));
  for (bough::Variable& shop : shops)
    shop = model.add_variable({.upper = 1, .type = bough::ColumnType::integer});
  bough::LinearExpression shortfall;
  for (int kind = 0; kind < kinds; ++kind) {
    const bough::Variable missing = model.add_variable();
    bough::LinearExpression sold;
    double total = 0;
    for (const bough::Variable shop : shops) {
      const auto demand = static_cast<double>(random() % 100);
      sold += demand * shop;
      total += demand;
    }
    model.add(sold + missing == std::floor(total / 2));
    shortfall += missing;
  }
  model.minimize(shortfall);
  return std::make_shared<const bough::Model>(std::move(model));
}

void print(const char* name, std::optional<Ticket>& ticket) {
  std::cout << name << ": ";
  try {
    std::cout << (ticket ? to_string(ticket->result.get().status) : "the queue is full") << '\n';
  } catch (const bough::InputError& error) {
    std::cout << error.what() << '\n';
  }
}

}  // namespace

int main() {
  using namespace std::chrono_literals;
  Service service(/*cores=*/2, /*at_once=*/8, /*queued=*/100);
  const auto hard = market_split(7);
  const Clock::time_point now = Clock::now();
  std::optional<Ticket> patient = service.submit(hard, now + 1h);
  std::optional<Ticket> unwanted = service.submit(hard, now + 1h);
  std::optional<Ticket> hurried = service.submit(hard, now + 200ms);
  std::optional<Ticket> easy = service.submit(market_split(2), now + 1h);
  std::optional<Ticket> invalid =
      service.submit(std::make_shared<bough::Model>(bough::Model{.offset = NAN}), now + 1h);

  print("easy", easy);  // while the three hard ones run
  print("invalid", invalid);
  print("hurried", hurried);
  if (unwanted) unwanted->cancel.request_stop();
  print("unwanted", unwanted);
}  // closing the service ends the patient one
