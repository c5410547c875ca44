#pragma once

// The numbers that steer `auto`, each with its reason. A share is of the run's time or iterations.
namespace pmsp::tuning {

// A trial is long enough to rank the strategies, and six of them leave half the run to the best.
inline constexpr double kTrial = 0.08;
// For a strategy that either succeeds early or does not suit the plant.
inline constexpr double kShortTrial = kTrial / 2;
// The polish is one more trial, from the best plan. It starts this far up from the knee of the temperature
// range, where small machines move and large ones stay.
inline constexpr double kPolishFrom = 1 - kTrial;
inline constexpr double kPolishHeat = 0.35;

// Dropping options that cannot fit is only preparation. A millisecond is always worth it.
inline constexpr double kNarrowing = 0.05;
inline constexpr double kLeastNarrowingWork = 1e6;

// In evaluations per lane. With fewer, improving the first plan beats a cooling from a random one.
inline constexpr double kBriefRun = 4000;
// Likewise. With fewer, a trial ends before whitening shows its gain on a plant of many machines.
inline constexpr double kTooShortForTrials = 32000;
// Whitening can gain a hundredfold, but only in a whole cooling, so it gets all of a short run but this.
inline constexpr double kBeforeWhitening = 0.1;
// In options per cell. Making a move in so wide a Gram table costs more than trying it on the loads.
inline constexpr int kWideGram = 64;

// Where limits bind, a cooling with lenient penalties ends by this share. Most plants are feasible by then,
// and two coolings of about its length, or longer, can improve the plan.
inline constexpr double kLenientBy = 0.3;
inline constexpr double kFirstImprovedBy = 0.5;
inline constexpr double kImprovedBy = 0.97;
// If that fails the fit is tight. Levelling the headroom and packing then succeed most often, and each gets
// as long again. A cooling with firm penalties gets half of that.
inline constexpr double kTightFit = 0.3;
inline constexpr double kFirm = kTightFit / 2;
// If a strategy has beaten the packed plan, it keeps one more trial and the polish.
inline constexpr double kPackedBy = kPolishFrom - kTrial;
// A short run has time for one cooling, and keeps a quarter for repairs.
inline constexpr double kBrieflyFirmBy = 0.75;
// While no plan is feasible, reheating and repair take turns. Reheating needs the longer turn.
inline constexpr double kReheat = 0.1;
inline constexpr double kRepair = 0.025;

// How far a ceiling lies from the best plan's peak towards the mean. A deep one levels the whole load, and a
// shallow one works on the few highest periods. Which is better depends on the plant, so both get a trial.
inline constexpr double kDeepCeiling = 0.7;
inline constexpr double kShallowCeiling = 0.2;

// Drift is worth following only where this many machines give small ones room to avoid the large ones.
inline constexpr int kLeastMachinesForDrift = 80;
// It then counts this many times over, which clears a huge job's periods before the small machines freeze.
inline constexpr double kDriftGain = 20;

}  // namespace pmsp::tuning
