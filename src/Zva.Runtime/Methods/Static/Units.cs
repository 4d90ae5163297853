using Zva.Budgets;
using Zva.Chains;
using Zva.Statistics;

namespace Zva.Methods.Static;

/// <summary>The units of some variables of a static model, leaving out those that always or never fail.</summary>
/// <remarks>
/// The units lie along a line, each as long as its hazard -ln(1 - p). An exponential step from one failed unit lands in the next, so a
/// draw costs the number of failures and not of units. Small hazards come first, where the running sum keeps their digits.
/// </remarks>
internal sealed class Units
{
    private readonly (int Count, double Hazard)[] kinds;
    private readonly double[] starts;

    public Units(Chain chain, IEnumerable<int> variables)
    {
        var all = chain.Variables;
        Variables = [.. variables.Where(i => all[i] is { Unreliability: > 0 and < 1, High: > 0 }).OrderBy(i => all[i].Unreliability)];
        kinds = Array.ConvertAll(Variables, i => (all[i].High, all[i].Hazard));
        double sum = 0;
        starts = [0, .. kinds.Select(kind => sum += kind.Count * kind.Hazard)];
        Probability = Exponential.Probability(sum);
    }

    public int[] Variables { get; }

    /// <summary>The probability that at least one unit is failed.</summary>
    public double Probability { get; }

    /// <summary>The state in which only the units that always fail are failed.</summary>
    public static int[] Intact(Chain chain)
    {
        int[] state = [.. chain.Initial];
        for (int i = 0; i < chain.Variables.Length; i++)
        {
            state[i] = chain.Variables[i].Unreliability == 1 ? chain.Variables[i].High : state[i];
        }

        chain.Derive(state);
        return state;
    }

    public bool AnyFailed(int[] state)
    {
        foreach (int variable in Variables)
        {
            if (state[variable] > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a step from the start of the line lands in a unit.</summary>
    public bool Spans(double step) => step < starts[^1];

    /// <summary>The first step, given that it lands in a unit.</summary>
    public double StepToFailure(ref RandomStream random) =>
        Math.Min(Exponential.Hazard(random.NextUniform() * Probability), Math.BitDecrement(starts[^1]));

    /// <summary>Draws these variables afresh, from a first step. Returns false if the meter ended it.</summary>
    public bool Draw(double step, int[] state, ref RandomStream random, ref Meter meter)
    {
        foreach (int variable in Variables)
        {
            state[variable] = 0;
        }

        for (int kind = 0; starts[kind] + step is var place && Spans(place); kind++)
        {
            int found = Array.BinarySearch(starts, kind, starts.Length - kind, place);
            kind = found >= 0 ? found : ~found - 1;
            var (remaining, hazard) = kinds[kind];
            step = place - starts[kind];
            do
            {
                if (meter.Tick())
                {
                    return false;
                }

                state[Variables[kind]]++;
                remaining -= 1 + (int)Math.Min(step / hazard, remaining - 1);
                step = random.NextExponential();
            }
            while (step < remaining * hazard);
            step -= remaining * hazard;
        }

        return true;
    }
}
