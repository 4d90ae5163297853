using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>Proves that every index into a family is in range wherever it can be reached.</summary>
/// <remarks>
/// Most indices are in range by their bounds alone. The others are clamped, and then tried for every value of the indices around
/// them, passing over what a condition on those indices rules out.
/// </remarks>
internal sealed class IndexChecker(DiagnosticBag diagnostics)
{
    private readonly Evaluator evaluator = new(Known.Constants);

    /// <summary>An index that is in range everywhere, and equal to the written one where that is.</summary>
    public static Expr Clamp(Expr written, LoopIndex range)
    {
        // A part without finite bounds may make the whole not a number.
        bool isFinite = written.Descendants().All(part => part.Bounds().IsWithin(double.MinValue, double.MaxValue));
        var bounds = isFinite ? written.Bounds() : Interval.Everything;
        var index = bounds.Low >= range.From ? written : new Call(Function.Max, [written, Make.Number(range.From)], ExprType.Integer);
        return bounds.High <= range.To ? index : new Call(Function.Min, [index, Make.Number(range.To)], ExprType.Integer);
    }

    /// <summary>Reports the first index out of range, for those members of a family whose guard can hold.</summary>
    public bool Check(Expr expr, LoopIndex? family, Expr guard)
    {
        if (Plan(expr) is not { } check)
        {
            return true;
        }

        bool passed = evaluator.Each(family).All(_ => evaluator.Evaluate(guard) == 0 || check());
        if (passed && evaluator.IsSpent)
        {
            diagnostics.Report(expr.Span, Problems.PastLimit("The work of checking these indices", Limits.Evaluation, "Use smaller ranges."));
            return false;
        }

        return passed;
    }

    private static Expr Written(Expr index) => index is Call { Text: null } clamp ? Written(clamp.Arguments[0]) : index;

    /// <summary>The check of an expression at the current indices, or null if it has no clamped index.</summary>
    private Func<bool>? Plan(Expr expr)
    {
        switch (expr)
        {
            case VariableRef { Subscripts: { } subscripts, Family: var family }:
                bool isSure = subscripts.Zip(family.Index!.Parts, (index, range) => ReferenceEquals(Clamp(index, range), index))
                    .All(sure => sure);
                return isSure ? null : () => InRange(family, subscripts);
            case VariableRef { Index: Call { Text: null } clamp } read:
                return () => InRange(read.Family, [Written(clamp)]);
            case Working working:
                return Plan(working.Failed);
            case Loop loop:
                return PlanLoop(loop);
        }

        List<Expr> parts = [.. expr.Children()];
        var checks = parts.ConvertAll(Plan);
        bool Passes(int part) => checks[part]?.Invoke() ?? true;
        return checks.All(check => check is null) ? null : expr switch
        {
            If choice => () => evaluator.Evaluate(choice.Condition) is var holds
                && Passes(0) && (holds == 0 || Passes(1)) && (holds == 1 || Passes(2)),
            And or Or =>
                () => parts.Any(part => evaluator.Evaluate(part) == (expr is Or ? 1 : 0)) || Enumerable.Range(0, parts.Count).All(Passes),
            _ => () => Enumerable.Range(0, parts.Count).All(Passes),
        };
    }

    private Func<bool>? PlanLoop(Loop loop)
    {
        if (Plan(loop.Body) is not { } body)
        {
            return null;
        }

        bool isClosed = loop.FreeIndices().Count == 0, hasPassed = false;
        return () => hasPassed = (isClosed && hasPassed) || evaluator.Each(loop.Index).All(_ => body());
    }

    private bool InRange(VariableFamily family, IReadOnlyList<Expr> subscripts)
    {
        var ranges = family.Index!.Written;
        for (int i = 0; i < ranges.Count; i++)
        {
            var (index, range) = (subscripts[i], ranges[i]);
            if (evaluator.Evaluate(index) is { } value && !(value >= range.From && value <= range.To))
            {
                string where = evaluator.Where(subscripts.SelectMany(each => each.FreeIndices()).Distinct());
                string member = $"{family.Name}({string.Join(", ", subscripts.Select(each => Numeral.Of(evaluator.Evaluate(each) ?? 0)))})";
                diagnostics.Report(index.Span, Make.IsFinite(value)
                    ? Problems.IndexOutOfRange(member, ranges.Count > 1 ? range.Name : null, range.Range, where)
                    : Problems.NotFinite(index.Text!, where));
                return false;
            }
        }

        return true;
    }
}
