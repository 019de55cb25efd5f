#include "symmetry/orbital_fixing.h"

#include <algorithm>

namespace bough::engine {
namespace {

BoundChange moved_to(int column, const BoundChange& change) {
  return {column, change.is_upper, change.value};
}

}  // namespace

OrbitalFixing::OrbitalFixing(const Symmetry& symmetry)
    : symmetry_(&symmetry),
      images_(symmetry.roles.size()),
      places_(symmetry.roles.size()),
      is_alive_(symmetry.members.size()),
      orbits_(static_cast<int>(symmetry.roles.size())) {
  for (int member = 0; member < std::ssize(symmetry.members); ++member) {
    for (const Move& move : symmetry.members[member]) images_[move.from].push_back({member, move.to});
  }
  for (int orbitope = 0; orbitope < std::ssize(symmetry.orbitopes); ++orbitope) {
    const std::vector<std::vector<int>>& blocks = symmetry.orbitopes[orbitope].blocks;
    classes_.emplace_back(blocks.size());
    for (int block = 0; block < std::ssize(blocks); ++block) {
      for (int offset = 0; offset < std::ssize(blocks[block]); ++offset)
        places_[blocks[block][offset]].push_back({orbitope, block, offset});
    }
  }
}

bool OrbitalFixing::tighten(Domain& domain, std::span<const BoundChange> decisions) {
  if (symmetry_->empty()) return true;
  std::fill(is_alive_.begin(), is_alive_.end(), 1);
  for (std::vector<int>& classes : classes_) std::fill(classes.begin(), classes.end(), 0);
  work_ += std::ssize(decisions) + std::ssize(is_alive_);
  for (const BoundChange& decision : decisions) {
    const Symmetry::Role role = symmetry_->roles[decision.column];
    if (role == Symmetry::Role::unmoved) continue;
    if (role == Symmetry::Role::untracked) return true;
    const bool is_down = decision.is_upper && role == Symmetry::Role::split;
    if (!follow_members(domain, decision, is_down)) return false;
    for (const Place& place : places_[decision.column]) {
      if (!follow_orbitope(domain, place, decision, is_down)) return false;
    }
  }
  join_orbits();
  return share_bounds(domain);
}

bool OrbitalFixing::follow_members(Domain& domain, const BoundChange& decision, bool is_down) {
  work_ += std::ssize(images_[decision.column]);
  for (const Image& image : images_[decision.column]) {
    const BoundChange change = moved_to(image.column, decision);
    if (is_alive_[image.member] == 0 || domain.holds(change)) continue;
    if (!is_down) {
      is_alive_[image.member] = 0;
    } else if (!impose(domain, change)) {
      return false;
    }
  }
  return true;
}

// A down decision holds for the whole class of its block. Any other splits the class by where it holds.
bool OrbitalFixing::follow_orbitope(Domain& domain, const Place& place, const BoundChange& decision,
                                    bool is_down) {
  const std::vector<std::vector<int>>& blocks = symmetry_->orbitopes[place.orbitope].blocks;
  std::vector<int>& classes = classes_[place.orbitope];
  const int own = classes[place.block];
  int first_holding = -1;
  int first_other = -1;
  work_ += std::ssize(blocks) - own;
  for (int block = own; block < std::ssize(blocks); ++block) {
    if (classes[block] != own) continue;
    const BoundChange change = moved_to(blocks[block][place.offset], decision);
    if (is_down && !impose(domain, change)) return false;
    int& first = is_down || domain.holds(change) ? first_holding : first_other;
    if (first < 0) first = block;
    classes[block] = first;
  }
  return true;
}

void OrbitalFixing::join_orbits() {
  orbits_.reset();
  for (int member = 0; member < std::ssize(is_alive_); ++member) {
    if (is_alive_[member] == 0) continue;
    work_ += 2 * std::ssize(symmetry_->members[member]);
    for (const Move& move : symmetry_->members[member]) orbits_.join(move.from, move.to);
  }
  for (int orbitope = 0; orbitope < std::ssize(classes_); ++orbitope) {
    const std::vector<std::vector<int>>& blocks = symmetry_->orbitopes[orbitope].blocks;
    for (int block = 0; block < std::ssize(blocks); ++block) {
      const int first = classes_[orbitope][block];
      if (first == block) continue;
      work_ += 2 * std::ssize(blocks[block]);
      for (std::size_t k = 0; k < blocks[block].size(); ++k) orbits_.join(blocks[first][k], blocks[block][k]);
    }
  }
}

// Gathers the tightest bounds of each orbit at its root, and then hands them out.
bool OrbitalFixing::share_bounds(Domain& domain) {
  work_ += 4 * std::ssize(orbits_.joined());
  for (const bool gathering : {true, false}) {
    for (const int column : orbits_.joined()) {
      const int from = gathering ? column : orbits_.root(column);
      const int to = gathering ? orbits_.root(column) : column;
      if (!impose(domain, at_least(to, domain.lower(from))) ||
          !impose(domain, at_most(to, domain.upper(from))))
        return false;
    }
  }
  return true;
}

// The bounds of a continuous column carry rounding errors, so only those of split columns are moved.
bool OrbitalFixing::impose(Domain& domain, const BoundChange& change) {
  if (domain.holds(change) || symmetry_->roles[change.column] != Symmetry::Role::split) return true;
  ++reductions_;
  const bool crosses = change.is_upper ? change.value < domain.lower(change.column)
                                       : change.value > domain.upper(change.column);
  return !crosses && domain.tighten(change);
}

}  // namespace bough::engine
