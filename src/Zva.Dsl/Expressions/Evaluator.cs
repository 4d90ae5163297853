using Zva.Dsl.Syntax;
using Zva.Dsl.Text;
using Zva.Shared;

namespace Zva.Dsl.Expressions;

/// <summary>What an <see cref="Evaluator"/> may take as known. Each level includes those before it.</summary>
internal enum Known
{
    /// <summary>Constants, and the indices that have been given a value.</summary>
    Constants,

    /// <summary>The parameters, at their defaults.</summary>
    Defaults,

    /// <summary>The variables, at their starting values.</summary>
    Start,
}

/// <summary>Evaluates expressions at compile time. A condition is 1 or 0, and what depends on something unknown is null.</summary>
internal sealed class Evaluator(Known known)
{
    private readonly Dictionary<LoopIndex, int> indices = [];
    private readonly Dictionary<object, double?> shared = [];
    private long operations;

    /// <summary>Values that replace some parameters' defaults, by name.</summary>
    public IReadOnlyDictionary<string, double>? Settings { get; init; }

    /// <summary>The value of each variable, by its family and its index there, or null for one that is unknown.</summary>
    public Func<VariableFamily, int?, double?>? Variables { get; init; }

    /// <summary>Whether an index that has no value takes its first.</summary>
    public bool StartsIndices { get; init; }

    /// <summary>Whether some nodes are connected at the start.</summary>
    public Func<IReadOnlyList<int>, bool>? AreConnected { get; init; }

    /// <summary>Whether it has done all the work that it may, so that everything is unknown from now on.</summary>
    public bool IsSpent => operations > Limits.Evaluation;

    /// <summary>A function of one argument, or the step that folds a second argument into the first.</summary>
    public static double Apply(Function function, double x, double y = 0) => function switch
    {
        Function.Min => Math.Min(x, y),
        Function.Max => Math.Max(x, y),
        Function.Abs => Math.Abs(x),
        Function.Floor => Math.Floor(x),
        Function.Ceil => Math.Ceiling(x),
        Function.Exp => Math.Exp(x),
        Function.Log => Math.Log(x),
        Function.Sqrt => Math.Sqrt(x),
        Function.Expm1 => Digits.Expm1(x),
        Function.Log1p => Digits.Log1p(x),
        Function.Complement => Digits.Complement(x),
        _ => Math.Pow(x, y),
    };

    /// <summary>Gives an index each of its values in turn, while the caller enumerates. No index gives one turn.</summary>
    public IEnumerable<int?> Each(LoopIndex? index)
    {
        if (index is null)
        {
            yield return null;
            yield break;
        }

        bool wasSet = indices.TryGetValue(index, out int before);
        try
        {
            double? first = Evaluate(index.First), last = Evaluate(index.Last);
            for (double? i = first; i <= last && ++operations <= Limits.Evaluation; i++)
            {
                yield return indices[index] = (int)i;
            }
        }
        finally
        {
            Restore(index, wasSet, before);
        }
    }

    public double? Evaluate(Expr expr) => ++operations > Limits.Evaluation ? null : expr switch
    {
        Constant constant => constant.Value,
        IndexRef read => indices.TryGetValue(read.Index, out int value) ? value : StartsIndices ? Evaluate(read.Index.First) : null,
        ParameterRef { Parameter: var parameter } when known >= Known.Defaults =>
            Settings is not null && Settings.TryGetValue(parameter.Name, out double value) ? value : Shared(parameter, parameter.Default),
        DefinitionRef read => Shared(read.Definition, read.Definition.Body),
        VariableRef read when Variables is not null => Variables(read.Family, read.Index is null ? null : (int?)Evaluate(read.Index)),
        VariableRef read when known == Known.Start => Start(read),
        Working working => Evaluate(working.Failed) is { } failed ? Evaluate(working.Units) - failed : null,
        Sum sum => Chain(sum.Terms, 0, (total, value, inverse) => inverse ? total - value : total + value),
        Product product => Chain(product.Factors, 1, (total, value, inverse) => inverse ? total / value : total * value),
        Call call => Apply(call),
        Comparison test =>
            Evaluate(test.Left) is { } left && Evaluate(test.Right) is { } right ? Truth(Holds(left, test.Relation, right)) : null,
        Not not => 1 - Evaluate(not.Operand),
        And and => Junction(and.Operands, 0),
        Or or => Junction(or.Operands, 1),
        If choice => Evaluate(choice.Condition) is { } holds ? Evaluate(holds != 0 ? choice.Then : choice.Else) : null,
        AtLeast atLeast => Count(atLeast.Conditions) - Evaluate(atLeast.Count) is { } spare ? Truth(spare >= 0) : null,
        Loop loop => Aggregate(loop),
        Connected connected when AreConnected is not null => Truth(AreConnected(connected.Nodes)),
        Initial when known == Known.Start => 1,
        _ => null,
    };

    /// <summary>The values that the indices have now, as the end of a sentence, or nothing if there are none.</summary>
    public string Where(IEnumerable<LoopIndex> relevant)
    {
        var values = relevant.Where(indices.ContainsKey)
            .SelectMany(index => index.Written.Zip(index.Split(indices[index]), (own, value) => $"{own.Name} = {Numeral.Of(value)}")).ToList();
        return values.Count == 0 ? "" : " for " + string.Join(", ", values);
    }

    private static bool Holds(double left, Relation relation, double right) => relation switch
    {
        Relation.Equal => left == right,
        Relation.NotEqual => left != right,
        Relation.Less => left < right,
        Relation.LessOrEqual => left <= right,
        Relation.Greater => left > right,
        _ => left >= right,
    };

    private static double Truth(bool holds) => holds ? 1 : 0;

    private void Restore(LoopIndex index, bool wasSet, int before)
    {
        if (wasSet)
        {
            indices[index] = before;
        }
        else
        {
            indices.Remove(index);
        }
    }

    private double? Shared(object key, Expr body) => shared.TryGetValue(key, out double? value) ? value : shared[key] = Evaluate(body);

    private double? Count(IEnumerable<Expr> conditions) => conditions.Aggregate((double?)0, (total, part) => total + Evaluate(part));

    private double? Start(VariableRef read)
    {
        if (read.Family.Index is not { } index)
        {
            return Evaluate(read.Family.Start);
        }

        if (Evaluate(read.Index!) is not { } member)
        {
            return null;
        }

        bool wasSet = indices.TryGetValue(index, out int before);
        indices[index] = (int)member;
        double? start = Evaluate(read.Family.Start);
        Restore(index, wasSet, before);
        return start;
    }

    private double? Chain(IReadOnlyList<Operand> operands, double total, Func<double, double, bool, double> step)
    {
        for (int i = 0; i < operands.Count; i++)
        {
            if (Evaluate(operands[i].Value) is not { } value)
            {
                return null;
            }

            total = step(total, value, operands[i].Inverse);
        }

        return total;
    }

    private double? Apply(Call call)
    {
        double? total = Evaluate(call.Arguments[0]);
        for (int i = 1; i < call.Arguments.Count && total is { } left; i++)
        {
            total = Evaluate(call.Arguments[i]) is { } right ? Apply(call.Function, left, right) : null;
        }

        return call.Arguments.Count == 1 && total is { } only ? Apply(call.Function, only) : total;
    }

    private double? Junction(IReadOnlyList<Expr> operands, double decisive)
    {
        double? result = 1 - decisive;
        for (int i = 0; i < operands.Count && result != decisive; i++)
        {
            double? value = Evaluate(operands[i]);
            result = value is null || value == decisive ? value : result;
        }

        return result;
    }

    private double? Aggregate(Loop loop)
    {
        if (Evaluate(loop.Index.First) is null || Evaluate(loop.Index.Last) is null)
        {
            return null;
        }

        double total = loop.Kind switch { LoopKind.All => 1, LoopKind.Min => double.PositiveInfinity, _ => 0 };
        foreach (int? _ in Each(loop.Index))
        {
            if (Evaluate(loop.Body) is not { } value)
            {
                return null;
            }

            total = loop.Kind switch
            {
                LoopKind.Any => Math.Max(total, value),
                LoopKind.All or LoopKind.Min => Math.Min(total, value),
                _ => total + value,
            };
        }

        return IsSpent ? null : total;
    }
}
