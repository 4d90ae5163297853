using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using Zva.CompilerServices;

namespace Zva;

/// <summary>A method with its options. Each option has the meaning and the default that it has in a model's text.</summary>
/// <param name="Method">The method.</param>
public sealed record Estimator(Method Method)
{
    /// <summary>The guess of <see cref="Method.Zva"/>.</summary>
    public Guess Guess { get; init; }

    /// <summary>The expression behind <see cref="Guess.Expression"/>. Generated code sets it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Formula? Expression { get; init; }

    /// <summary>The correction of the guess.</summary>
    public Correction Correction { get; init; }

    /// <summary>What is taken as known about the dominant paths.</summary>
    public Control Control { get; init; }

    /// <summary>The probability that failure biasing gives to failures, between 0 and 1.</summary>
    public double Bias { get; init; } = 0.5;

    /// <summary>When failure biasing forces a failure, on timed measures.</summary>
    public Forcing Forcing { get; init; }

    /// <summary>What <see cref="Method.Scaled"/> multiplies failure rates by. Without it, a factor is chosen from the model.</summary>
    public double? Factor { get; init; }

    /// <summary>The weights of <see cref="Method.Scaled"/>.</summary>
    public Weights Weights { get; init; }

    /// <summary>The most states that <see cref="Method.Exact"/> may enumerate.</summary>
    public long? States { get; init; }

    /// <summary>The estimator as a model's text would give it, such as <c>zva(guess = single_type, correction = v2)</c>.</summary>
    public override string ToString()
    {
        // Only zva has a guess, and it always shows it.
        string guess = Guess == Guess.Expression && Expression is { } formula ? formula.Text : Word(Guess);
        var options = ChangedOptions().Where(option => option.Name != "guess").Select(option => $"{option.Name} = {option.Value}");
        string list = string.Join(", ", Method == Method.Zva ? options.Prepend($"guess = {guess}") : options);
        return list.Length == 0 ? Word(Method) : $"{Word(Method)}({list})";
    }

    /// <summary>The options that differ from their defaults, in the language's spelling.</summary>
    internal IEnumerable<Option> ChangedOptions() => new Option?[]
    {
        Guess == Guess.Projected ? null : new("guess", Word(Guess)),
        Correction == Correction.None ? null : new("correction", Word(Correction)),
        Bias == 0.5 ? null : new("bias", Bias.ToString(CultureInfo.InvariantCulture)),
        Forcing == Forcing.First ? null : new("forcing", Word(Forcing)),
        Factor is not { } factor ? null : new("factor", factor.ToString(CultureInfo.InvariantCulture)),
        Weights == Weights.Stepwise ? null : new("weights", Word(Weights)),
        Control == Control.None ? null : new("control", Control == Control.Plus ? "plus" : "plusplus"),
        States is not { } states ? null : new("states", states.ToString(CultureInfo.InvariantCulture)),
    }.OfType<Option>();

    /// <summary>The language's spelling of a choice.</summary>
    internal static string Word(Enum choice) => JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString());

    internal sealed record Option(string Name, string Value);
}
