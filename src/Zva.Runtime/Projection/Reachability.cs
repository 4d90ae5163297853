using Zva.Algebra;
using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Projection.Solving;
using Zva.Projection.Structure;

namespace Zva.Projection;

/// <summary>Proofs, from projections that lose nothing, that an expectation has no finite and positive answer to sample.</summary>
internal static class Reachability
{
    /// <summary>The tolerance of a chance that is only compared with another.</summary>
    private const double OneDigit = 0.1;

    /// <summary>A mode with no more states than this is tried in all of them.</summary>
    private const int MostAssignments = 4096;

    /// <summary>Above the share that a projection's border may swallow.</summary>
    private const double NotSmall = 1e-3;

    /// <summary>Checks a chain that was enumerated whole.</summary>
    /// <exception cref="StructureException">Nothing can be earned, or a cycle may never end.</exception>
    public static void Require(Projections whole)
    {
        var (expectation, cells) = (whole.Expectation, whole.CellChains[0]);
        var classes = new StrongComponents(cells.Jumps);
        int[] trapped =
            [.. Enumerable.Range(0, classes.Count).Where(classes.IsClosed).SelectMany(closed => classes.Members(closed).ToArray())];
        if (!expectation.SeeksTarget && trapped.Any(cell => cells.RewardRates[cell] > 0))
        {
            throw new StructureException(Finding.Endless, "The chain can reach states from which the measure never ends.");
        }

        if (expectation.IsCycle && trapped.Length > 0)
        {
            throw new StructureException(Finding.Trapped, "The chain can reach states from which it never returns to the start.");
        }

        if (!cells.HasRoute)
        {
            throw Unreachable(expectation);
        }
    }

    /// <summary>Checks whether each mode is impossible, by the ranges of its variables or by its own chain with all its drivers.</summary>
    /// <exception cref="StructureException">The target can never hold.</exception>
    public static void Require(Expectation expectation, ModelStructure structure, Modes modes, Budget budget)
    {
        // A target that holds at the start, or names it, can be reached by jumps that its own modes do not see.
        if (expectation.Chain.Holds(expectation.Target, expectation.Chain.Initial) || Expectation.MentionsStart(expectation.Target.Shape))
        {
            return;
        }

        var ever = new Expectation(expectation.Chain, expectation.Target, null, true, double.PositiveInfinity);
        var aggregator = new Aggregator(ever, structure, DetailLevels.Sharp);
        var successors = new Successors(expectation.Chain, structure.TimeScales);
        long work = DetailLevels.Sharp.MostWork;
        bool IsImpossible(Shape mode)
        {
            var aggregation = aggregator.Make(mode, int.MaxValue);
            var search = new CellSearch(ever, mode, aggregation, 1);
            budget.ThrowIfSpent();
            search.Grow(aggregation.IsSharp ? DetailLevels.Sharp.MostCells : 0, work, successors, budget);
            bool isEmpty = search.ToChain() is { IsComplete: true, HasRoute: false };
            work -= search.Work;
            return isEmpty || NeverHolds(expectation, mode);
        }

        if (modes.Of(expectation.Target.Shape, splitsCounts: false) is var all && modes.AreComplete && all.All(IsImpossible))
        {
            throw Unreachable(expectation);
        }
    }

    /// <summary>
    /// Whether every mode's projection shows a chance, which is not small beside that of failure, of never ending a cycle at all.
    /// </summary>
    public static bool SeemsTrapped(Guide guide, Budget budget)
    {
        bool IsTrapped(CellChain cells)
        {
            var classes = new StrongComponents(cells.Jumps);
            bool[] ends = classes.Reaching(cell => cells.Jumps.Leaks[cell] > 0);
            double[] leaks = [.. cells.Jumps.Leaks], source = new double[cells.Count];
            for (int cell = 0; cell < leaks.Length; cell++)
            {
                // A cell that cannot end is made to, and to earn 1 for it.
                (leaks[cell], source[cell]) = ends[classes.ClassOf[cell]] ? (leaks[cell], 0.0) : (1.0, guide.Projections.Expectation.Scale);
            }

            long work = guide.Projections.Detail.MostSolving * TransientSolver.WorkPerStep;
            return source.Any(earning => earning > 0)
                && (LinearSolver.TrySolve(cells.Jumps with { Leaks = leaks }, source, OneDigit, work, budget) is not var (chances, _, _)
                    || chances[0] > NotSmall * guide.Total);
        }

        return !guide.IsPlain && guide.Projections.CellChains.All(IsTrapped);
    }

    private static StructureException Unreachable(Expectation expectation) =>
        new(Finding.Unreachable, expectation.Earning is ExitEarning ? "The system never goes down and comes back up."
            : expectation is { SeeksTarget: true, Earning: null } ? $"No run can reach '{expectation.Target.Shape.Text}'."
            : "Nothing accumulates in any state that a run can reach.");

    private static bool NeverHolds(Expectation expectation, Shape mode)
    {
        var chain = expectation.Chain;
        var roles = new Roles(chain);
        roles.Add(mode);
        int[] variables = [.. roles.All.Select(role => role.Variable)], state = [.. chain.Initial];
        double Size(int variable) => 1.0 + chain.Variables[variable].High - chain.Variables[variable].Low;
        bool NeverFrom(int index) => index == variables.Length
            ? !mode.Holds(state, [])
            : Enumerable.Range(chain.Variables[variables[index]].Low, (int)Size(variables[index])).All(value =>
            {
                state[variables[index]] = value;
                return NeverFrom(index + 1);
            });
        return variables.Aggregate(1.0, (product, variable) => product * Size(variable)) <= MostAssignments && NeverFrom(0);
    }
}
