using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>Binds what measures ask.</summary>
/// <param name="expressions">Binds their arguments.</param>
/// <param name="settings">Checks their horizons.</param>
/// <param name="diagnostics">Takes the errors.</param>
/// <param name="isStatic">Whether the model is static, or null where its errors leave that open.</param>
internal sealed class MeasureBinder(ExpressionBinder expressions, Settings settings, DiagnosticBag diagnostics, bool? isStatic)
{
    /// <summary>A, B and C are conditions, E is a rate, and T a time.</summary>
    private static readonly Form[] Forms =
    [
        new(MeasureType.CycleFailure, "cycle_failure"),
        new(MeasureType.Probability, "probability", "A before B"),
        new(MeasureType.ProbabilityAt, "probability", "C at T"),
        new(MeasureType.ProbabilityWithin, "probability", "A within T"),
        new(MeasureType.ProbabilityWithin, "probability", "A before B within T"),
        new(MeasureType.Mttf, "mttf"),
        new(MeasureType.Accumulated, "accumulated", "E until C"),
        new(MeasureType.AccumulatedWithin, "accumulated", "E within T"),
        new(MeasureType.Average, "average", "E"),
        new(MeasureType.Frequency, "frequency"),
        new(MeasureType.Unavailability, "unavailability"),
        new(MeasureType.Unreliability, "unreliability", "T"),
        new(MeasureType.StaticUnreliability, "unreliability"),
        new(MeasureType.Downtime, "downtime", "T"),
        new(MeasureType.IntervalUnavailability, "interval_unavailability", "T"),
    ];

    /// <summary>Whether a word names a measure, or a quantity that follows from one.</summary>
    public static bool IsKnown(string word) => Forms.Any(form => form.Name == word) || Hints.ForMeasure(word, [word]) is not null;

    /// <summary>A measure's horizon, if it is of a form that has one.</summary>
    public static ExprSyntax? HorizonOf(QuantitySyntax asked) => Array.Find(Forms, form => form.Fits(asked))?.Argument("T", asked);

    /// <summary>The measure without its estimator, or null if not even its kind is known.</summary>
    public ModelMeasure? Bind(MeasureSyntax syntax)
    {
        var asked = syntax.Quantity;
        if (FormOf(asked) is not { } form)
        {
            return null;
        }

        string name = syntax.Name.Text, horizon = $"The time of {name}";
        var rate = form.Argument("E", asked) is { } earned
            ? settings.AtLeastZero(expressions.Precise(earned, null), null, $"What {name} accumulates")
            : null;
        var target = (form.Argument("A", asked) ?? form.Argument("C", asked)) is { } condition ? expressions.Condition(condition)
            : rate is not null ? rate is Invalid ? rate : Make.Compare(rate, Relation.NotEqual, Make.Zero)
            : expressions.Down(asked.Name.Span) is not Invalid and var down ? down with { Text = "down", Span = asked.Span }
            : Invalid.Value;
        return new(name, form.Type, target, syntax.Name.Span, asked.Text)
        {
            Taboo = form.Argument("B", asked) is { } taboo ? Taboo(taboo) : null,
            Rate = rate,
            Horizon = form.Argument("T", asked) is { } time ? settings.AtLeastZero(settings.Real(time, null, horizon), null, horizon) : null,
        };
    }

    private Expr Taboo(ExprSyntax syntax)
    {
        if (syntax is not (UnitSyntax or NumberSyntax))
        {
            return expressions.Condition(syntax);
        }

        diagnostics.Report(syntax.Span, Problems.TimeAsTaboo(syntax.Text));
        return Invalid.Value;
    }

    private Form? FormOf(QuantitySyntax asked)
    {
        var named = Array.FindAll(Forms, form => form.Name == asked.Name.Text);
        var fitting = Array.FindAll(named, form => form.Fits(asked));
        if (named.Length == 0)
        {
            diagnostics.Report(asked.Name.Span, Problems.UnknownMeasure(asked.Name.Text, [.. Forms.Select(form => form.Name).Distinct()]));
        }
        else if (fitting.Length == 0)
        {
            diagnostics.Report(
                asked.Span, Problems.MeasureForm(asked.Name.Text, named.Select(form => form.Usage), Hints.ForForm(asked.Name.Text)));
        }
        else if (isStatic is { } known && known != (fitting[0].Type == MeasureType.StaticUnreliability))
        {
            diagnostics.Report(asked.Span, known ? Problems.DynamicMeasure(asked.Text) : Problems.StaticMeasure());
        }
        else
        {
            return fitting[0];
        }

        return null;
    }

    /// <summary>A way to write a measure, in whose pattern letters and words alternate.</summary>
    private sealed record Form(MeasureType Type, string Name, string Pattern = "")
    {
        private string[] Words { get; } = Pattern.Split([' '], StringSplitOptions.RemoveEmptyEntries);

        public string Usage => Pattern == "" ? Name : $"{Name}({Pattern})";

        public bool Fits(QuantitySyntax asked) => asked.Name.Text == Name && asked.Arguments.Count == (Words.Length + 1) / 2
            && asked.Separators == string.Join(" ", Words.Where((_, i) => i % 2 == 1));

        public ExprSyntax? Argument(string letter, QuantitySyntax asked) =>
            Array.IndexOf(Words, letter) is >= 0 and int at ? asked.Arguments[at / 2] : null;
    }
}
