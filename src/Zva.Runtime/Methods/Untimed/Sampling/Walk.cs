using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Statistics;
using Zva.Tables;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>The plain path of the rules that need only the rates. It belongs to one thread.</summary>
internal abstract class Walk
{
    public static Walk For(Law law) => law.Chain.Specialize(new Maker(law));

    /// <summary>What a run earns from a state on, with its weight; or NaN if the meter ended it.</summary>
    public abstract double Run(int[] start, bool isSteered, double weight, ref RandomStream random, ref Meter meter);

    private sealed class Maker(Law law) : IKernelUser<Walk>
    {
        public Walk Use<TKernel>(Chain<TKernel> chain)
            where TKernel : struct, IKernel => new Walk<TKernel>(chain, law);
    }
}

/// <summary>A jump updates only the rates that it touches, and the next is drawn from sum trees, so wide models stay cheap.</summary>
internal sealed class Walk<TKernel> : Walk
    where TKernel : struct, IKernel
{
    private readonly Chain<TKernel> chain;
    private readonly Law law;
    private readonly Walker<TKernel> walker;
    private readonly TrapWatch traps;
    private readonly RatioStack? ratios;
    private readonly int[] failureCommands;
    private readonly int[] otherCommands;

    /// <summary>Each command's place among the failures, or the complement of its place among the others.</summary>
    private readonly int[] places;

    private readonly SumTree failures;
    private readonly SumTree others;

    /// <summary>1 for each failure that is enabled, for balanced biasing.</summary>
    private readonly SumTree? enabled;

    public Walk(Chain<TKernel> chain, Law law)
    {
        (this.chain, this.law, walker, traps) = (chain, law, new(chain), new(law));
        int[] commands = [.. Enumerable.Range(0, chain.Commands.Length)];
        failureCommands = Array.FindAll(commands, command => chain.Commands[command].IsFailure);
        otherCommands = Array.FindAll(commands, command => !chain.Commands[command].IsFailure);
        places = Array.ConvertAll(commands, command => chain.Commands[command].IsFailure
            ? Array.BinarySearch(failureCommands, command)
            : ~Array.BinarySearch(otherCommands, command));
        (failures, others) = (new(failureCommands.Length), new(otherCommands.Length));
        enabled = law.Rule == Rule.BalancedBiasing ? new(failureCommands.Length) : null;
        ratios = law.Rule == Rule.BalancedRatios ? new(law.Bias) : null;
        walker.Touch(commands);
    }

    public override double Run(int[] start, bool isSteered, double weight, ref RandomStream random, ref Meter meter)
    {
        var passage = law.Passage;
        int[] state = walker.State;
        double value = 0;
        walker.MoveTo(start);
        ratios?.Clear();
        for (long jumps = 1; !meter.Tick(); jumps++)
        {
            Refresh();
            double total = failures.Total + others.Total;
            if (total == 0 || traps.IsTrapped(jumps, state))
            {
                law.NoteTrap(state);
                return value;
            }

            if (passage.Reward != Reward.Hit)
            {
                double rate = passage.RewardRate(chain, state);
                value += weight * rate / total;
                isSteered &= rate == 0;
            }

            walker.Fire(isSteered ? DrawSteered(total, ref weight, ref random) : Draw(total * random.NextUniform()));
            var arrival = passage.Arrive(chain, state);
            if (arrival != Arrival.Continue || weight < TableWorker.LeastWeight)
            {
                return arrival == Arrival.Hit ? weight : value;
            }
        }

        return double.NaN;
    }

    private void Refresh()
    {
        foreach (int command in walker.Refresh())
        {
            double rate = walker.Rates[command];
            int place = places[command];
            if (place < 0)
            {
                others[~place] = rate;
                continue;
            }

            if (enabled is not null && rate > 0 != failures[place] > 0)
            {
                enabled[place] = rate > 0 ? 1 : 0;
            }

            failures[place] = rate;
        }
    }

    private int Draw(double position) => position < failures.Total || others.Total == 0
        ? failureCommands[failures.Find(position)]
        : otherCommands[others.Find(position - failures.Total)];

    private int DrawSteered(double total, ref double weight, ref RandomStream random)
    {
        double failing = failures.Total / total, other = others.Total / total;
        double failureShare = Steering.FailureShare(failing, other, law.Bias), otherShare = 1 - failureShare;
        bool balancesRatios = ratios is not null && failing > 0 && other > 0;
        if (balancesRatios)
        {
            (failureShare, otherShare) = ratios!.Shares(failing, other);
        }

        if (random.NextUniform() < otherShare)
        {
            weight *= other / otherShare;
            ratios?.Pop();
            return otherCommands[others.Find(others.Total * random.NextUniform())];
        }

        var shares = enabled ?? failures;
        int place = shares.Find(shares.Total * random.NextUniform());
        double ratio = (enabled is null ? failing : failures[place] / total * enabled.Total) / failureShare;
        weight *= ratio;
        if (balancesRatios)
        {
            ratios!.Push(ratio);
        }

        return failureCommands[place];
    }
}
