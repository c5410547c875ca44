#include "search/member.hpp"

#include "search/parallel.hpp"
#include "search/plans.hpp"

namespace pmsp {

void shake(const Problem& problem, Options& plan, int machines, Rng& rng) {
    for (; machines > 0; --machines) {
        const int machine = rng.pick(problem.movable());
        plan[machine] = rng.pick(problem.options(machine));
    }
    limit_moves(problem, plan, rng);
}

Array<Member> random_members(Run& run, int count) {
    const Problem& problem = run.problem();
    Array<Member> members(count, Member(problem));
    const std::uint64_t seed = run.rng().bits();
    parallel_for(count, run.threads_for(count * problem.fill_work()), [&](int index, int /*worker*/) {
        Rng rng(seed, index);
        Member& member = members[index];
        // Once halted the run ends before any member is used, and an unscored one is never offered.
        if (run.control().halted()) return;
        member.plan = index == 0 && run.is_warm() ? run.best() : random_plan(problem, rng);
        member.evaluate(problem);
    });
    std::ranges::min_element(members, std::less{}, &Member::score)->offer_to(run);
    return members;
}

}  // namespace pmsp
