using Zva.Algebra;
using Zva.CompilerServices;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>
/// The long run of components that affect each other only through their total of failed units, as under a shared crew.
/// </summary>
/// <remarks>
/// Each rate must be a function of its own variable, times a function of the total that is the same for all failures, or for all repairs.
/// The chain is then reversible, and a state's chance is in proportion to a weight for each variable times a weight for the total. So the
/// states of each total add up by convolution. The weights span thousands of powers of ten, and are kept as logarithms.
/// </remarks>
internal sealed class ProductForm
{
    /// <summary>A term whose logarithm is this far below the greatest adds less than rounding does.</summary>
    private const double Negligible = 60;

    private readonly FlatModel model;
    private readonly Quantity quantity;
    private readonly Limits limits;

    /// <summary>The slot that holds the total, after those of the variables.</summary>
    private readonly int load;
    private readonly int[] state;
    private readonly int units;
    private readonly Dictionary<int, double[]> common = [];

    private ProductForm(FlatModel model, Quantity quantity, int units, Limits limits)
    {
        this.quantity = quantity;
        (load, state, this.units, this.limits) = (model.Variables.Length, new int[model.Variables.Length + 1], units, limits);
        this.model = model.Rewrite(Trees.Rewriter(part => IsLoad(part) ? Expression.Variable(load) : null));
    }

    /// <summary>
    /// Null unless the model has that form, and each alternative of its condition, or each term of its mean, reads one variable or the total.
    /// </summary>
    public static Solution? TrySolve(FlatModel model, Quantity quantity, Limits limits)
    {
        double units = model.Variables.Sum(variable => (double)variable.High * (variable.Class?.Count ?? 1));
        return model.Variables.Sum(variable => variable.Class?.Count ?? 1L) > 1
            && units * (units + (20 * model.Rules.Length)) < limits.Work / 16
            && model.Variables.All(variable => variable is { Low: 0, Initial: 0 })
            && model.Rules.All(rule => rule.Step != 0 && rule.Class == model.Variables[rule.Writes[0]].Class)
            ? new ProductForm(model, quantity, (int)units, limits).Solve()
            : null;
    }

    private static double LogSum(ReadOnlySpan<double> terms)
    {
        double most = double.NegativeInfinity, sum = 0;
        foreach (double term in terms)
        {
            most = double.MaxNative(most, term);
        }

        foreach (double term in terms)
        {
            sum += term > most - Negligible ? Math.Exp(term - most) : 0;
        }

        return most + Math.Log(sum);
    }

    /// <summary>The slot that an expression reads: -1 if it reads none, and null if it reads several.</summary>
    private static int? OnlySlot(Expression part)
    {
        var parts = Trees.Parts([part]);
        int[] slots = [.. parts.Where(inner => inner is { ReadsState: true, Operands: [] }).Select(read => read.Slot).Distinct()];
        return slots.Length > 1 || parts.Exists(inner => inner.Operation == Operation.Copies) ? null : slots.FirstOrDefault(-1);
    }

    private bool IsLoad(Expression part)
    {
        var seen = new HashSet<int>();

        // Within copies, only a member's own variable is counted once.
        bool Adds(Expression term, bool isCopied) => term.IsOpen == isCopied && term.Opened() switch
        {
            { Operation: Operation.Sum } sum => Array.TrueForAll(sum.Operands, operand => Adds(operand, isCopied)),
            { Operation: Operation.Copies, Fold: Operation.Sum } copies => Adds(copies.Operands[0], isCopied: true),
            { Operation: Operation.Variable } read => seen.Add(read.Slot),
            _ => false,
        };
        return Adds(part, isCopied: false) && seen.Count == load;
    }

    private Solution? Solve()
    {
        var pieces = (quantity.Rate is null ? Pieces.Alternatives(model.Asked[Pieces.Target]) : []).Select(piece => Pieces.Own(piece))
            .ToLookup(OnlySlot);
        var terms = Trees.Terms(model.Asked[Pieces.Rate]).Select(term => Pieces.Own(term, Operation.Sum)).ToLookup(OnlySlot);
        var parts = Trees.Parts(model.Rules.SelectMany(rule => rule.Parts));
        if (pieces[null].Any() || pieces[-1].Any() || terms[null].Any() || (quantity.IsWeighted && pieces[load].Any())
            || !parts.Exists(part => part.Operation == Operation.Variable && part.Slot == load))
        {
            return null;
        }

        var rules = model.Rules.ToLookup(rule => rule.Writes[0]);
        Weights? all = null;
        foreach (var (slot, variable) in model.Variables.Index())
        {
            double[]? rising = Rates(rules[slot], slot, 1);
            if (Logs(rising, Rates(rules[slot], slot, -1)) is not { } own
                || Earning(Split(own, slot, pieces[slot]), slot, terms[slot], rising!) is not { } member)
            {
                return null;
            }

            var copies = member;
            for (int count = variable.Class?.Count ?? 1, bit = int.Log2(count) - 1; bit >= 0; bit--)
            {
                copies = Join(copies, copies) is var twice && ((count >> bit) & 1) == 1 ? Join(twice, member) : twice;
            }

            all = all is null ? copies : Join(all, copies);
        }

        if (Logs(common.GetValueOrDefault(1), common.GetValueOrDefault(-1)) is not { } ofTotal
            || Earning(Split(ofTotal, load, pieces[load]), load, terms[load].Concat(terms[-1]), common[1]) is not { } totals)
        {
            return null;
        }

        double Sum(double[] one, double[] other) => LogSum([.. one.Zip(other, (x, y) => x + y)]);
        double down = LogSum([Sum(all!.Down, ofTotal), Sum(all.Up, totals.Down)]), whole = LogSum([down, Sum(all.Up, totals.Up)]);
        double[] shared = quantity.Rate is null ? [.. ofTotal.Zip(common[1], (log, rate) => log + Math.Log(rate))] : ofTotal;
        double value = quantity.IsWeighted ? LogSum([Sum(all.Earned, shared), Sum(all.Up, totals.Earned)]) : down;
        var bounds = Bounds.Exactly(Math.Exp(value - whole)).Widen(4 * (all.Error + totals.Error), 0).AtMost(quantity.Ceiling);
        string note =
            $"These affect each other only through their total, so their long run is a product: {Names.OfFamilies(model.Variables)}.";
        return double.IsNegativeInfinity(value) ? Structure.Unreachable(quantity) : new Solution(bounds).Noting(note);
    }

    /// <summary>A variable's own part of its rate in one direction, at each of its values. Null if a rule does not have the form.</summary>
    private double[]? Rates(IEnumerable<Rule> rules, int slot, int step)
    {
        double[] rates = new double[model.Variables[slot].High + 1];
        foreach (var rule in rules.Where(rule => rule.Step == step))
        {
            var tests = rule.Guard.OperandsOf(Operation.And).ToLookup(OnlySlot);
            var factors = rule.Rate.OperandsOf(Operation.Product).ToLookup(OnlySlot);
            double[] Along(int varied, int last, params int?[] slots)
            {
                var guard = Trees.Make(Operation.And, [.. slots.SelectMany(read => tests[read])]);
                var product = Trees.Make(Operation.Product, [.. slots.SelectMany(read => factors[read])]);
                var rate = Trees.Make(Operation.If, guard, product, Trees.Zero);
                return [.. Enumerable.Range(0, last + 1).Select(value => At(rate, varied, value))];
            }

            double[] shared = Along(load, units, load), own = Along(slot, rates.Length - 1, slot, -1);
            if (tests.Concat(factors).Any(each => each.Key != slot && each.Key != load && each.Key != -1) || own.Any(rate => rate < 0)
                || !(common.TryAdd(step, shared) || common[step].AsSpan().SequenceEqual(shared)))
            {
                return null;
            }

            rates = [.. rates.Zip(own, (sum, rate) => sum + rate)];
        }

        return rates;
    }

    private double At(Expression part, int slot, int value)
    {
        state[slot] = value;
        return TreeEvaluator.Value(part, state);
    }

    /// <summary>The weight of each value of a birth and death process. Null unless every step up can be undone.</summary>
    private static double[]? Logs(double[]? up, double[]? down)
    {
        if (up is null || down is null)
        {
            return null;
        }

        double[] logs = new double[up.Length];
        for (int value = 1; value < logs.Length; value++)
        {
            if (up[value - 1] is not (>= 0 and < 1e300) || down[value] is not (> 0 and < 1e300))
            {
                return null;
            }

            logs[value] = logs[value - 1] + Math.Log(up[value - 1]) - Math.Log(down[value]);
        }

        return logs;
    }

    /// <summary>Bounds the rounding of one step in such logarithms. That of a rate is at most 750 in size.</summary>
    private static double Slip(double[] logs) =>
        8 * Rounding.Unit * (logs.Length + 1500 + logs.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max());

    private Weights Split(double[] logs, int slot, IEnumerable<Expression> conditions)
    {
        var isDown = Trees.Make(Operation.Or, [.. conditions]);
        double[] Where(double truth) => [.. logs.Select((log, value) => At(isDown, slot, value) == truth ? log : double.NegativeInfinity)];
        return new(Where(0), Where(1), [], logs.Length * Slip(logs));
    }

    /// <summary>
    /// Adds what each value earns: its terms of a mean, or its own rate of rising into a failure. Null if a term is negative, or if a fall
    /// can lead to failure too.
    /// </summary>
    private Weights? Earning(Weights weights, int slot, IEnumerable<Expression> terms, double[] rising)
    {
        var sum = Trees.Make(Operation.Sum, [.. terms]);
        bool IsDown(int value) => value >= 0 && value < weights.Down.Length && double.IsFinite(weights.Down[value]);
        double Rate(int value) => quantity.Rate is not null ? At(sum, slot, value)
            : IsDown(value - 1) ? double.NaN
            : IsDown(value + 1) ? rising[value]
            : 0;
        double[] earned = !quantity.IsWeighted ? []
            : [.. weights.Up.Select((log, value) => double.IsFinite(log) ? log + Math.Log(Rate(value)) : log)];
        return earned.All(log => log < double.PositiveInfinity) ? weights with { Earned = earned, Error = weights.Error + Slip(earned) } : null;
    }

    private Weights Join(Weights one, Weights other)
    {
        double[] up = Convolve((one.Up, other.Up)), down = Convolve((one.Down, other.Up), (one.Up, other.Down), (one.Down, other.Down));
        double[] earned = quantity.IsWeighted ? Convolve((one.Earned, other.Up), (one.Up, other.Earned)) : [];
        return new(up, down, earned, one.Error + other.Error + Slip(up) + Slip(down) + Slip(earned));
    }

    /// <summary>The sum of the convolutions of some pairs of the same two lengths.</summary>
    private double[] Convolve(params (double[] One, double[] Other)[] pairs)
    {
        limits.Budget.ThrowIfSpent();
        var (ones, others) = (pairs[0].One.Length, pairs[0].Other.Length);
        double[] sums = new double[ones + others - 1], terms = new double[pairs.Length * Math.Min(ones, others)];
        for (int total = 0; total < sums.Length; total++)
        {
            int count = 0;
            foreach (var (one, other) in pairs)
            {
                for (int i = Math.Max(0, total - others + 1), last = Math.Min(total, ones - 1); i <= last; i++)
                {
                    terms[count++] = one[i] + other[total - i];
                }
            }

            sums[total] = LogSum(terms.AsSpan(0, count));
        }

        return sums;
    }

    /// <summary>
    /// For each total of some variables, the weight of the states in which none is down, that of the others, and what the former earn.
    /// </summary>
    private sealed record Weights(double[] Up, double[] Down, double[] Earned, double Error);
}
