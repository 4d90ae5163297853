namespace Zva.Exact.Diagrams;

/// <summary>
/// The chance of a condition given each outcome of each choice, from one pass up and one down each diagram.
/// Nothing is subtracted, so a small one keeps its digits.
/// </summary>
internal sealed class Conditionals
{
    private readonly Draws draws;
    private readonly Bounds[]?[] given;

    public Conditionals(Likelihood likelihood)
    {
        draws = likelihood.Draws;
        draws.Update();
        given = new Bounds[draws.All.Count][];
        Pass(likelihood.Truth, Array.ConvertAll(likelihood.Truth.Values, Bounds.Exactly));
        for (int draw = given.Length - 1; draw >= 0; draw--)
        {
            if (draws.All[draw].Module is { } module && given[draw] is { } worths)
            {
                Pass(module, worths);
            }
        }
    }

    /// <summary>The chance for each outcome of the choice at a level, or null if the condition does not depend on it.</summary>
    public Bounds[]? Given(int level) => given[draws.At(level)];

    /// <param name="diagram">The diagram of the condition, or of a module.</param>
    /// <param name="payoffs">The chance of the condition, given each of the diagram's values.</param>
    private void Pass(Distribution diagram, Bounds[] payoffs)
    {
        var steps = diagram.Steps;
        int[] ranks = Array.ConvertAll(steps, step => step.IsLeaf ? int.MaxValue : draws.At(step.Level));
        int[] read = [.. ranks.Distinct().Order()];
        ranks = Array.ConvertAll(ranks, draw => Array.BinarySearch(read, draw));
        var (reached, worths) = (draws.Reached(steps), draws.Worths(diagram, payoffs));

        // A branch that passes over some choices adds the same to all their outcomes. Those sums form a segment tree over the ranks.
        var passed = new Bounds[2 * read.Length];
        for (int place = steps.Length - 1; place >= 0; place--)
        {
            if (steps[place] is { IsLeaf: false } step)
            {
                var (low, high) = draws.Halves(step.Level);
                Branch(place, step.Low, low);
                Branch(place, step.High, high);
                Enter(place, draws.All[read[ranks[place]]], read[ranks[place]]);
            }
        }

        for (int rank = 0; rank < read.Length - 1; rank++)
        {
            for (int node = rank + read.Length; node > 0; node /= 2)
            {
                given[read[rank]] = Array.ConvertAll(given[read[rank]]!, sum => sum + passed[node]);
            }
        }

        void Branch(int from, int to, Bounds chance)
        {
            var worth = chance * worths[to];
            for (int first = ranks[from] + 1 + read.Length, end = ranks[to] + read.Length; first < end; (first, end) = (first / 2, end / 2))
            {
                if (first % 2 == 1)
                {
                    passed[first++] += reached[from] * worth;
                }

                if (end % 2 == 1)
                {
                    passed[--end] += reached[from] * worth;
                }
            }
        }

        // Whatever depends on a choice branches at its first level.
        void Enter(int place, Draw draw, int number)
        {
            for (int outcome = 0; outcome < draw.Count && steps[place].Level == draw.First; outcome++)
            {
                (given[number] ??= new Bounds[draw.Count])[outcome] += reached[place] * worths[draw.Follow(steps, place, outcome)];
            }
        }
    }
}
