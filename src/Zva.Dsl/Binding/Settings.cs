using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>
/// Checks the numbers that are fixed once the parameters are: now with the defaults, and by a requirement for other values.
/// </summary>
internal sealed class Settings(ExpressionBinder expressions, DiagnosticBag diagnostics)
{
    private const string WithDefaults = " with the default parameters";

    private readonly Evaluator defaults = new(Known.Defaults);
    private readonly List<Requirement> requirements = [];
    private readonly Dictionary<Definition, bool> whole = [];

    public IReadOnlyList<Requirement> Requirements => requirements;

    /// <summary>A number that reads no state.</summary>
    public Expr Real(ExprSyntax syntax, Scope? family, string what) => expressions.Stateless(expressions.Number(syntax, family), what);

    /// <summary>A whole number that reads no state.</summary>
    public Expr Whole(ExprSyntax syntax, Scope? family, string what) => Whole(Real(syntax, family, what), family, what);

    /// <summary>Demands a whole number. One such as 2^n, which is whole unless an exponent is negative, is checked by its value.</summary>
    public Expr Whole(Expr value, Scope? family, string what, bool atRunTime = true)
    {
        if (value.Type != ExprType.Real || !IsWholeButForExponents(value) || value.ReadsState())
        {
            return expressions.Whole(value, what);
        }

        var rounded = Make.Call(Function.Floor, value) with { Text = value.Text, Span = value.Span };
        return Require(value, family, Make.Compare(rounded, Relation.Equal, value), $"{what} must be a whole number", atRunTime) is Invalid
            ? Invalid.Value
            : rounded;
    }

    /// <summary>Demands a value between two bounds, which it may equal.</summary>
    public Expr Between(Expr value, Scope? family, double low, double high, string what, bool atRunTime = true) => Require(
        value,
        family,
        Make.And(
            Make.Compare(value, Relation.GreaterOrEqual, Make.Number(low)), Make.Compare(value, Relation.LessOrEqual, Make.Number(high))),
        high == double.MaxValue
            ? $"{what} must be finite and at least {Numeral.Of(low)}"
            : $"{what} must be between {Numeral.Of(low)} and {Numeral.Of(high)}",
        atRunTime);

    /// <summary>Demands a finite value of at least 0, unless it reads the state.</summary>
    public Expr AtLeastZero(Expr value, Scope? family, string what) =>
        value.ReadsState() ? value : Between(value, family, 0, double.MaxValue, what);

    /// <summary>Demands that a condition hold of a value, and gives the value, which is invalid if it does not.</summary>
    public Expr Require(Expr value, Scope? family, Expr holds, string rule, bool atRunTime = true)
    {
        if (value is Invalid)
        {
            return value;
        }

        var index = holds.FreeIndices().Count > 0 || value.FreeIndices().Count > 0 ? family?.Index : null;
        foreach (int? _ in defaults.Each(index))
        {
            if (defaults.Evaluate(holds) == 0 && defaults.Evaluate(value) is { } found)
            {
                string where = Where(value) + (holds.ReadsParameters() && !value.ReadsParameters() ? WithDefaults : "");
                Report(value, found, where, Problems.BadSetting(rule, found, where));
                return Invalid.Value;
            }
        }

        if (atRunTime && (holds.ReadsParameters() || defaults.IsSpent))
        {
            requirements.Add(new(index, holds, rule, value, value.Span));
        }

        return value;
    }

    /// <summary>Refuses a number that is not finite with the defaults.</summary>
    public Expr Finite(Expr value) => Require(
        value, null, Make.Compare(Make.Call(Function.Abs, value), Relation.LessOrEqual, Make.Number(double.MaxValue)), "", atRunTime: false);

    /// <summary>Refuses a rate that is negative or not finite whatever the state, where its condition can hold.</summary>
    public void CheckRate(Expr rate, Scope? family, Expr when, string clause)
    {
        var members = Invalid.Any(rate, when) ? [] : defaults.Each(family?.Index);
        foreach (int? _ in rate.FreeIndices().Count + when.FreeIndices().Count == 0 ? members.Take(1) : members)
        {
            if (defaults.Evaluate(rate) is { } value && (value < 0 || !Make.IsFinite(value)) && defaults.Evaluate(when) != 0)
            {
                Report(rate, value, Where(rate), Problems.NegativeRate(clause, value, Where(rate)));
                return;
            }
        }
    }

    private bool IsWholeButForExponents(Expr value) => value.Type == ExprType.Integer || value switch
    {
        Product product when product.Factors.Any(factor => factor.Inverse) => false,
        Sum or Product or Call { Function: Function.Power or Function.Min or Function.Max or Function.Abs } =>
            value.Children().All(IsWholeButForExponents),
        If choice => IsWholeButForExponents(choice.Then) && IsWholeButForExponents(choice.Else),
        DefinitionRef { Definition: var definition } =>
            whole.TryGetValue(definition, out bool known) ? known : whole[definition] = IsWholeButForExponents(definition.Body),
        _ => false,
    };

    private void Report(Expr expr, double value, string where, Problem ifFinite) =>
        diagnostics.Report(expr.Span, Make.IsFinite(value) ? ifFinite : Problems.NotFinite(expr.Text!, where));

    private string Where(Expr value) => defaults.Where(value.FreeIndices()) + (value.ReadsParameters() ? WithDefaults : "");
}
