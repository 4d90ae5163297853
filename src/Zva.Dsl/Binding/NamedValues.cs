using System.Globalization;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Shared;

namespace Zva.Dsl.Binding;

/// <summary>The parameters and constants of a model without errors, as they are shown and as they are given other values.</summary>
internal sealed class NamedValues(SymbolTable symbols, Dimensions dimensions, IReadOnlyDictionary<string, double> given)
{
    private static readonly string[] Times = ["years", "days", "hours", "minutes", "seconds"];
    private static readonly string[] Sizes = ["PB", "TB", "GB", "MB", "kB", "bytes"];

    private readonly Evaluator values = new(Known.Defaults) { Settings = given };

    public List<ShownValue> All() =>
        [.. symbols.All.Where(symbol => symbol.Declaration is ValueSyntax { Keyword.Text: not "let" }).Select(Shown)];

    public void Check(DiagnosticBag diagnostics, bool usesTimeUnits)
    {
        foreach (var symbol in symbols.All)
        {
            if (symbol.Given is { } value && ProblemOf(symbol, value) is { } problem)
            {
                diagnostics.Report(value.Flag, value.Syntax.Span, problem);
            }

            if (usesTimeUnits && HidesUnit(symbol))
            {
                diagnostics.Report(symbol.Declaration.Name.Span, Problems.HidesUnit(symbol.Name));
            }
        }
    }

    private static string Plain(double value) =>
        value.ToString("g12", CultureInfo.InvariantCulture).Replace("e-0", "e-").Replace("e+", "e");

    /// <summary>A value in the first of some units of which it is at least two, or else in the last.</summary>
    private static string InUnits(double value, string[] names, string suffix = "")
    {
        static double Length(string name) => Unit.Of(name).Times / Unit.Of(name).Over;
        string unit = Array.Find(names, name => Math.Abs(value) >= 2 * Length(name)) ?? names[names.Length - 1];
        return $"{Plain(value / Length(unit))} {unit}{suffix}";
    }

    private bool ReadsNames(ExprSyntax syntax) =>
        (syntax is ReferenceSyntax reference && symbols.Find(reference) is not null) || syntax.Parts.Any(ReadsNames);

    /// <summary>A value with units of its own is shown as it is written, and any other in units that suit its dimension.</summary>
    private ShownValue Shown(Symbol symbol)
    {
        var syntax = (ValueSyntax)symbol.Declaration;
        double value = values.Evaluate(symbol.Value!) ?? double.NaN;
        var dimension = dimensions.Of(symbol);
        bool hasManyNines = Math.Abs(1 - value) < 1e-9 && symbol.Value!.Type == ExprType.Real;
        string text = symbol.Value!.Type == ExprType.Condition ? value != 0 ? "true" : "false"
            : symbol.Given is { } own && (own.HasUnit || hasManyNines) ? own.Syntax.Text
            : hasManyNines && syntax.Value is NumberSyntax ? syntax.Value.Text
            : symbol.Given is null && dimensions.HasUnit(syntax.Value, null) && !ReadsNames(syntax.Value) ? syntax.Value.Text
            : dimension is not { IsKnown: true } ? Plain(value)
            : dimension.Is(1) ? InUnits(value, symbol.Given is null ? Times : ["hours"])
            : dimension.Is(-1) ? $"{Plain(value)} per hour"
            : dimension.Is(0, 1) ? InUnits(value, Sizes)
            : dimension.Is(-1, 1) ? InUnits(value / 3600, Sizes, " per second")
            : dimension.Evidence == Evidence.Percentage ? $"{Plain(100 * value)}%"
            : Plain(value);
        bool isConstant = syntax.Keyword.Text == "const";
        return new(symbol.Name, isConstant, symbol.Value.Type == ExprType.Integer, symbol.Given is not null, value, text);
    }

    private Problem? ProblemOf(Symbol symbol, Given value)
    {
        var syntax = ((ValueSyntax)symbol.Declaration).Value;
        var (name, text, number) = (symbol.Name, value.Syntax.Text, value.Value.Value);
        if (symbol.Value is ParameterRef && value.Value.Accuracy.NearOne?.Complement.Value is Constant { Value: not 0 and var complement }
            && Math.Abs((Digits.Complement(number) / complement) - 1) > 1e-8)
        {
            return Problems.TooCloseToOne(name, text);
        }

        return dimensions.Of(syntax, null) switch
        {
            not { IsKnown: true } => null,
            { } own when value.HasUnit => value.Dimension is { IsKnown: true } found && !found.IsLike(own)
                ? Problems.UnlikeValue(name, text, found.Kind, syntax.Text, own.Kind)
                : null,
            { Evidence: Evidence.Percentage } when number > 1 && new Evaluator(Known.Defaults).Evaluate(symbol.Value!) <= 1 =>
                Problems.BareValue(name, text, syntax.Text, $"is {Plain(100 * number)}%"),
            { } own when !own.Is(0) && number != 0 => Problems.BareValue(
                name,
                text,
                syntax.Text,
                own.Is(-1) ? "counts per hour"
                : own.Size == 0 ? "counts in hours"
                : own.Power == 0 ? "counts in bytes" : "counts in bytes and hours"),
            _ => null,
        };
    }

    /// <summary>A name of the user's that is a unit of time, but is neither a time nor that unit's number of hours.</summary>
    private bool HidesUnit(Symbol symbol) => symbol is { IsUsed: true, Declaration: ValueSyntax } && Unit.IsName(symbol.Name)
        && Unit.Of(symbol.Name) is { Time: 1 } unit && dimensions.Of(symbol)?.Is(1) != true
        && values.Evaluate(symbol.Value!) is { } value && Math.Abs((value * unit.Over / unit.Times) - 1) > 0.05;
}
