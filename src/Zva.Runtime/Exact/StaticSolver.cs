using Zva.Algebra;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Exact.Diagrams;

namespace Zva.Exact;

/// <summary>Conditions on variables that are independent of each other, as they are in a static model.</summary>
internal static class StaticSolver
{
    private const int WorkPerValue = 60;
    private const long WorkPerGate = 250_000, MostTreeWork = 900_000_000;

    /// <summary>The numbers of failed units that have a positive probability.</summary>
    public static ValueRange[] Ranges(Variable[] variables) => Array.ConvertAll(variables, variable => variable.Unreliability switch
    {
        0 => new ValueRange(variable.Initial, variable.Initial),
        1 => new ValueRange(variable.High, variable.High),
        _ => new ValueRange(0, variable.High),
    });

    /// <summary>The probability that a static model is down.</summary>
    public static Solution Solve(Variable[] variables, Expression down, Limits limits) =>
        Diagram(variables, Ranges(variables), down, limits) is var chance && chance.Certainty == false
            ? Structure.Impossible
            : new(chance.Chance());

    /// <summary>The diagram of a condition, strictly within some limits.</summary>
    public static Likelihood Diagram(Variable[] variables, Expression condition, Limits limits) =>
        Likelihood.Of(condition, Sources(variables, Ranges(variables), limits), limits);

    /// <summary>The diagram of a condition. A large tree gets more than a first try, since it is also slow to sample.</summary>
    public static Likelihood Diagram(Variable[] variables, ValueRange[] ranges, Expression down, Limits limits) =>
        Likelihood.Of(down, Sources(variables, ranges, limits), limits, gates =>
            Math.Min(MostTreeWork, WorkPerGate * gates) is var work && work > limits.TrialWork
                ? limits with { TrialWork = work, States = Math.Max(limits.States, work / 240) }
                : limits);

    /// <summary>The mean of a weight where the system is down. A weight has no structure, so that takes every state.</summary>
    public static Bounds Weigh(Chain chain, Condition down, Func<int[], double> weight, Limits limits)
    {
        var ranges = Ranges(chain.Variables);
        int[] state = Corner(chain, ranges, range => range.Low);
        int[] uncertain = [.. Enumerable.Range(0, ranges.Length).Where(variable => ranges[variable].Count > 1)];
        Require(uncertain.Aggregate(WorkPerValue + (4.0 * ranges.Length), (work, variable) => work * ranges[variable].Count), limits);
        var chances = Array.ConvertAll(uncertain, variable => Binomial(chain.Variables[variable]));
        return From(0).AtMost(1);

        Bounds From(int depth)
        {
            if (depth == uncertain.Length)
            {
                chain.Derive(state);
                return Bounds.Exactly(chain.Holds(down, state) ? weight(state) : 0);
            }

            limits.Budget.ThrowIfSpent();
            Bounds mean = default;
            for (int failed = 0; failed < ranges[uncertain[depth]].Count; failed++)
            {
                state[uncertain[depth]] = failed;
                mean = From(depth + 1) is { High: > 0 } rest ? mean + (chances[depth](failed) * rest) : mean;
            }

            return mean;
        }
    }

    /// <summary>The truth of a condition, if it is the same for all values in the ranges and that is cheap to tell.</summary>
    public static bool? TryDecide(Chain chain, Condition condition, ValueRange[] ranges, Limits limits) =>
        chain.Holds(condition, Corner(chain, ranges, range => range.Low))
            != chain.Holds(condition, Corner(chain, ranges, range => range.High))
            ? null
            : Limits.UnlessRefused(() => Likelihood.Of(ShapeTrees.Of(condition, chain), Sources(chain.Variables, ranges, limits), limits))
                ?.Certainty;

    /// <summary>The state with each variable at one end of its range.</summary>
    private static int[] Corner(Chain chain, ValueRange[] ranges, Func<ValueRange, int> end)
    {
        int[] state = new int[chain.SlotCount];
        Array.ConvertAll(ranges, end.Invoke).CopyTo(state, 0);
        chain.Derive(state);
        return state;
    }

    private static Sources Sources(Variable[] variables, ValueRange[] ranges, Limits limits)
    {
        int[] state = Array.ConvertAll(ranges, range => range.Low);
        double work = 0;
        return new(variable => variable, variable => variables[variable].Class is not null, See, state);

        Marginal See(int variable, Expression[] atoms)
        {
            var range = ranges[variable];
            Require(work += (double)WorkPerValue * Math.Max(0, range.Count - 100) * atoms.Length, limits);
            void Enter(int place) => state[variable] = range.Low + place;
            var marginal = new Marginal((int)range.Count, place =>
            {
                Enter(place);
                return Array.ConvertAll(atoms, TreeEvaluator.In(state).Of);
            })
            { Enter = Enter };
            marginal.Chances = () => marginal.Total(Binomial(variables[variable]));
            return marginal;
        }
    }

    /// <summary>The chance of each number of failed units.</summary>
    public static Func<int, Bounds> Binomial(Variable variable)
    {
        var weights = UnimodalWeights.Binomial(variable.High, variable.Unreliability, variable.Reliability);
        return failed => Bounds.Exactly(weights.Terms.ElementAtOrDefault(failed - (int)weights.First) / weights.Total)
            .Widen(weights.RelativeError + Rounding.Unit, 0);
    }

    private static void Require(double work, Limits limits)
    {
        if (work > Math.Min(limits.TrialWork, 3e9))
        {
            throw Errors.TooLarge("The failure condition depends on too many components at once for 'exact'.");
        }
    }
}
