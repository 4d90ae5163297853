using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

/// <summary>What a measure asks. Each is named like the runtime's factory for it.</summary>
internal enum MeasureType
{
    CycleFailure,
    Probability,
    Mttf,
    Accumulated,
    Unavailability,
    Unreliability,
    Downtime,
    IntervalUnavailability,
    StaticUnreliability,
    ProbabilityAt,
    ProbabilityWithin,
    AccumulatedWithin,
    Average,
    Frequency,
}

/// <summary>A <c>measure</c> declaration.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">What it asks.</param>
/// <param name="Target">
/// A reference to <see cref="LoweredModel.Down"/>, the target of a probability, the end of an accumulation, or where a mean is not 0.
/// </param>
/// <param name="Span">Where its name is written, or nowhere if it is not in the model's text.</param>
/// <param name="Text">What it asks as written, as in <c>unreliability(5 years)</c>.</param>
internal sealed record ModelMeasure(string Name, MeasureType Type, Expr Target, SourceSpan Span, string Text)
{
    /// <summary>The B of <c>probability(A before B)</c>.</summary>
    public Expr? Taboo { get; init; }

    /// <summary>The E of <c>accumulated</c> and <c>average</c>.</summary>
    public Expr? Rate { get; init; }

    /// <summary>The T of a timed measure. It reads only parameters.</summary>
    public Expr? Horizon { get; init; }

    /// <summary>What follows <c>using</c>. A name gives the very object in <see cref="LoweredModel.Estimators"/>.</summary>
    public ModelEstimator? Estimator { get; init; }
}

/// <summary>A method with the options that the text gives it.</summary>
/// <param name="Name">Its name, if it is declared with one.</param>
/// <param name="Method">The method in the language's spelling, as in <c>zva</c>.</param>
/// <param name="Choices">The options that take a word: guess, correction, control, forcing and weights.</param>
/// <param name="Numbers">The options that take a number: bias, factor, states, runs, precision, confidence, time and seed.</param>
/// <param name="Guess">The guess, if it is an expression. It may read the state, and <paramref name="Choices"/> then has no guess.</param>
/// <param name="Span">Where the method is written.</param>
/// <param name="Text">The method and its options as written.</param>
internal sealed record ModelEstimator(
    string? Name, string Method, IReadOnlyList<ChoiceOption> Choices, IReadOnlyList<NumberOption> Numbers, Expr? Guess, SourceSpan Span,
    string Text);

/// <summary>An option and its word, both in the language's spelling, as in <c>guess</c> and <c>single_type</c>.</summary>
internal sealed record ChoiceOption(string Name, string Word);

/// <summary>An option whose value reads only parameters. <c>time</c> is in seconds. Counts and seeds are whole, and may need 64 bits.</summary>
internal sealed record NumberOption(string Name, Expr Value);
