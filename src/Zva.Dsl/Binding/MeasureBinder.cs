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
    private static readonly (string Name, MeasureType Type, int Arguments, string? Separator, string Usage)[] Forms =
    [
        ("cycle_failure", MeasureType.CycleFailure, 0, null, "cycle_failure"),
        ("probability", MeasureType.Probability, 2, "before", "probability(A before B)"),
        ("mttf", MeasureType.Mttf, 0, null, "mttf"),
        ("accumulated", MeasureType.Accumulated, 2, "until", "accumulated(E until C)"),
        ("unavailability", MeasureType.Unavailability, 0, null, "unavailability"),
        ("unreliability", MeasureType.Unreliability, 1, null, "unreliability(T)"),
        ("unreliability", MeasureType.StaticUnreliability, 0, null, "unreliability"),
        ("downtime", MeasureType.Downtime, 1, null, "downtime(T)"),
        ("interval_unavailability", MeasureType.IntervalUnavailability, 1, null, "interval_unavailability(T)"),
    ];

    /// <summary>The measure without its estimator, or null if not even its kind is known.</summary>
    public ModelMeasure? Bind(MeasureSyntax syntax)
    {
        var asked = syntax.Quantity;
        if (TypeOf(asked) is not { } type)
        {
            return null;
        }

        var arguments = asked.Arguments;
        var target = type switch
        {
            MeasureType.Probability => expressions.Condition(arguments[0]),
            MeasureType.Accumulated => expressions.Condition(arguments[1]),
            _ => expressions.Down(asked.Name.Span) is not Invalid and var down
                ? down with { Text = "down", Span = asked.Span }
                : Invalid.Value,
        };
        string horizon = $"The time of {syntax.Name.Text}";
        return new(syntax.Name.Text, type, target, syntax.Name.Span, asked.Text)
        {
            Taboo = type == MeasureType.Probability ? expressions.Condition(arguments[1]) : null,
            Rate = type == MeasureType.Accumulated ? Accumulated(arguments[0], syntax.Name.Text) : null,
            Horizon = arguments.Count == 1
                ? settings.Between(settings.Real(arguments[0], null, horizon), null, 0, double.MaxValue, horizon)
                : null,
        };
    }

    private Expr Accumulated(ExprSyntax syntax, string measure) => expressions.Number(syntax) is var rate && rate.ReadsState()
        ? rate
        : settings.Between(rate, null, 0, double.MaxValue, $"What {measure} accumulates");

    private MeasureType? TypeOf(QuantitySyntax asked)
    {
        var named = Array.FindAll(Forms, form => form.Name == asked.Name.Text);
        var fitting = Array.FindAll(named, form => form.Arguments == asked.Arguments.Count && form.Separator == asked.Separator?.Text);
        if (named.Length == 0)
        {
            diagnostics.Report(asked.Name.Span, Problems.UnknownMeasure(asked.Name.Text, [.. Forms.Select(form => form.Name).Distinct()]));
        }
        else if (fitting.Length == 0)
        {
            diagnostics.Report(asked.Span, Problems.MeasureForm(asked.Name.Text, named[0].Usage));
        }
        else if (isStatic is { } known && known != (fitting[0].Type == MeasureType.StaticUnreliability))
        {
            diagnostics.Report(asked.Span, known ? Problems.DynamicMeasure(asked.Text) : Problems.StaticMeasure());
        }
        else
        {
            return fitting[0].Type;
        }

        return null;
    }
}
