// Discrete particle swarm. Starts have no order to fly along, so a velocity is a chance per machine: of
// jumping to the particle's own best option, and to the best option among its neighbours on a ring. A local
// search follows each flight.

#include "search/local_search.hpp"
#include "search/parallel.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

constexpr int kMostFlights = 2000;
constexpr int kFlightsInVain = 200;
constexpr int kParticles = 10;
constexpr int kMostShaken = 6;
constexpr float kInertia = 0.6F;
constexpr float kOwnPull = 1;
constexpr float kLeaderPull = 0.6F;

struct Velocity {
    float to_own = 0;
    float to_leader = 0;
};

struct Particle {
    Member position;
    Member own_best;
    Array<Velocity> velocities;
};

// velocity = inertia * velocity + pull * random, toward each attractor that differs
void fly(Particle& particle, const Options& leader, Rng& rng) {
    for (int machine = 0; machine < count_of(leader); ++machine) {
        Option& here = particle.position.plan[machine];
        const Option own = particle.own_best.plan[machine];
        auto& [to_own, to_leader] = particle.velocities[machine];
        const std::uint64_t bits = rng.bits();
        const auto draw = [&](unsigned part) {
            return static_cast<float>((bits >> (16U * part)) & 0xffffU) * 0x1p-16F;
        };
        to_own = here == own ? 0 : (kInertia * to_own) + (kOwnPull * draw(0));
        to_leader = here == leader[machine] ? 0 : (kInertia * to_leader) + (kLeaderPull * draw(1));
        const float chance = draw(2) * std::max(1.0F, to_own + to_leader);
        if (chance < to_own + to_leader) here = chance < to_own ? own : leader[machine];
    }
}

Array<Particle> scatter(Run& run) {
    Array<Particle> swarm;
    for (const Member& member : random_members(run, kParticles)) {
        swarm.push_back(
            {.position = member, .own_best = member, .velocities = Array<Velocity>(member.plan.size())});
    }
    return swarm;
}

const Member* better(const Member* one, const Member* other) {
    return other->score < one->score ? other : one;
}

// Returns the best plan that any particle has met.
const Member& take_flight(Array<Particle>& swarm, Run& run, LocalSearch& local_search) {
    const std::uint64_t seed = run.rng().bits();
    const double work = kParticles * 50 * run.problem().fill_work();
    parallel_for(kParticles, run.threads_for(work), [&](int index, int worker) {
        if (run.control().halted()) return;
        Rng rng(seed, index);
        Particle& particle = swarm[index];
        const Member* leader = &particle.own_best;
        for (const int side : {1, kParticles - 1})
            leader = better(leader, &swarm[(index + side) % kParticles].own_best);
        fly(particle, leader->plan, rng);
        // Turbulence keeps a settled swarm searching.
        shake(run.problem(), particle.position.plan, 1 + rng.below(kMostShaken), rng);
        local_search.improve(particle.position, worker, rng);
    });
    const Member* best = &swarm[0].own_best;
    for (Particle& particle : swarm) {
        if (particle.position.score < particle.own_best.score) particle.own_best = particle.position;
        best = better(best, &particle.own_best);
    }
    return *best;
}

}  // namespace

void search_swarm(Run& run) {
    LocalSearch local_search(run);
    while (!local_search.finished(kMostFlights)) {
        Array<Particle> swarm = scatter(run);
        for (Stall stall; stall.rounds() < kFlightsInVain && !local_search.finished(kMostFlights);) {
            const Member& best = take_flight(swarm, run, local_search);
            best.offer_to(run);
            stall.note(best.score);
            local_search.end_round(1);
        }
    }
}

}  // namespace pmsp
