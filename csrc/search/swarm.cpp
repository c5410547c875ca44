// Discrete particle swarm. Starts have no order to fly along, so a velocity is a chance per machine: of
// jumping to the particle's own best start, and to the best start among its neighbours on a ring.

#include "model/load_change.hpp"
#include "search/knob.hpp"
#include "search/member.hpp"
#include "search/parallel.hpp"
#include "search/plans.hpp"
#include "search/searches.hpp"

namespace pmsp {
namespace {

constexpr int kParticles = 48;
constexpr int kRefreshInterval = 1024;

struct Velocity {
    float to_own = 0;
    float to_leader = 0;
};

struct Particle {
    Member position;
    Member own_best;
    Array<Velocity> velocities;
};

void jump(Member& member, int machine, Gene option, LoadChange& change) {
    change.move(machine, member.genes[machine], option);
    member.genes[machine] = option;
}

// velocity = inertia * velocity + pull * random * (the attractor differs)
void fly(Particle& particle, const Genes& leader, const Problem& problem, LoadChange& change, Rng& rng) {
    static const float inertia = knob("INERTIA", 0.6), own_pull = knob("OWN", 1.0),
                       leader_pull = knob("LEAD", 0.3);
    Member& position = particle.position;
    for (int machine = 0; machine < problem.machines(); ++machine) {
        const Gene here = position.genes[machine];
        const Gene own = particle.own_best.genes[machine];
        Velocity& velocity = particle.velocities[machine];
        if (here == own && here == leader[machine]) {
            velocity = {};
            continue;
        }
        const std::uint64_t bits = rng.bits();
        const auto draw = [&](int part) {
            return static_cast<float>((bits >> (16 * part)) & 0xffff) * 0x1p-16F;
        };
        velocity.to_own = here == own ? 0 : (inertia * velocity.to_own) + (own_pull * draw(0));
        velocity.to_leader =
            here == leader[machine] ? 0 : (inertia * velocity.to_leader) + (leader_pull * draw(1));
        const float chance = draw(2) * std::max(1.0F, velocity.to_own + velocity.to_leader);
        if (chance < velocity.to_own + velocity.to_leader)
            jump(position, machine, chance < velocity.to_own ? own : leader[machine], change);
    }
}

// Turbulence keeps a settled swarm searching: one machine jumps, or two exchange their starts.
void stir(Member& position, const Problem& problem, LoadChange& change, Rng& rng) {
    const int machine = rng.pick(problem.movable());
    const int other = rng.pick(problem.movable());
    const Gene here = position.genes[machine];
    const Gene there = position.genes[other];
    if (rng.chance(0.5) && problem.allows(machine, there) && problem.allows(other, here)) {
        jump(position, machine, there, change);
        jump(position, other, here, change);
    } else {
        jump(position, machine, rng.pick(problem.options(machine)), change);
    }
}

void update(Particle& particle, const Genes& leader, const Problem& problem, bool refresh, LoadChange& change,
            Rng& rng) {
    Member& position = particle.position;
    fly(particle, leader, problem, change, rng);
    stir(position, problem, change, rng);
    change.apply(position.load.data());
    if (refresh || problem.moves_limited()) {
        limit_moves(problem, position.genes, rng);
        position.evaluate(problem);
    } else {
        position.rescore(problem);
    }
}

}  // namespace

void search_swarm(Run& run) {
    const Problem& problem = run.problem();
    if (!run.settings().patience) run.default_to(std::clamp(3e7 / problem.machines(), 100.0, 20000.0));
    Array<Particle> swarm;
    for (const Member& member : random_members(run, knob("PARTICLES", kParticles))) {
        swarm.push_back(
            {.position = member, .own_best = member, .velocities = Array<Velocity>(problem.machines())});
    }
    const int size = count_of(swarm);
    Array<LoadChange> changes(run.settings().threads, LoadChange(problem));
    const auto by_score = [](const Member* one, const Member* other) { return one->score < other->score; };
    for (std::int64_t flight = 1; !run.finished(); ++flight) {
        const std::uint64_t seed = run.rng().bits();
        parallel_for(size, run.threads_for(size * 0.3 * problem.fill_work()), [&](int index, int worker) {
            Rng rng(seed, index);
            const Member* leader = std::min({&swarm[(index + size - 1) % size].own_best,
                                             &swarm[index].own_best, &swarm[(index + 1) % size].own_best},
                                            by_score);
            update(swarm[index], leader->genes, problem, flight % kRefreshInterval == 0, changes[worker],
                   rng);
        });
        const Member* best = &swarm[0].own_best;
        for (Particle& particle : swarm) {
            if (particle.position.score < particle.own_best.score) particle.own_best = particle.position;
            best = std::min<const Member*>(best, &particle.own_best, by_score);
        }
        best->offer_to(run);
        run.advance(1);
    }
}

}  // namespace pmsp
