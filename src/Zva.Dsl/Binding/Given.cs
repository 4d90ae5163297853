using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>What is asked for beside a model's text.</summary>
/// <param name="Values">Constant expressions that take the place of some constants' values and parameters' defaults, by name.</param>
/// <param name="Measures">Further measures, each named by its text. One that names a declared measure adds nothing.</param>
internal sealed record Additions(IReadOnlyList<KeyValuePair<string, string>> Values, IReadOnlyList<string> Measures)
{
    public static Additions None { get; } = new([], []);
}

/// <summary>A constant expression from outside a model, which uses no declared name.</summary>
/// <param name="Flag">Its text, which diagnostics point into.</param>
/// <param name="Syntax">Its syntax.</param>
/// <param name="Value">Its value, as a number or a condition.</param>
/// <param name="Dimension">Its dimension, if anything can be said of that.</param>
/// <param name="HasUnit">Whether it has a unit or a percent sign.</param>
internal sealed record Given(string Flag, ExprSyntax Syntax, Constant Value, Dimension? Dimension, bool HasUnit)
{
    /// <summary>Reads a text. It is null if that has errors, or is not of the wanted type.</summary>
    public static Given? Read(string text, Func<ExpressionBinder, ExprSyntax, Expr> bind, DiagnosticBag diagnostics) => diagnostics.In(text, () =>
    {
        var symbols = new SymbolTable(new(null, [], new HashSet<string>()), diagnostics);
        var binder = new ExpressionBinder(symbols, diagnostics);
        if (SyntaxReader.ReadExpression(text, diagnostics) is not { } syntax
            || binder.Fixed(bind(binder, syntax), part => Problems.NotConstant("This value", part)) is not Constant value)
        {
            return null;
        }

        var dimensions = new Dimensions(symbols, []);
        var known = value with { Accuracy = value.Accuracy with { Loss = null } };
        return new Given(text, syntax, known, dimensions.Of(syntax, null), dimensions.HasUnit(syntax, null));
    });
}
