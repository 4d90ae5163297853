namespace Zva.Tests.Properties;

/// <summary>Small seeded models whose failures are only mildly rare, so that even a poor sampler has an interval worth testing.</summary>
internal static class RandomModels
{
    public const string UsersGuess = "zva(guess = 0.3^A.up * (1 + B.failed - mode))";

    private const int Texts = 6;
    private const int SettingsPerText = 3;
    private const int FirstMeasures = 8;

    private static readonly string[] Predicates =
    [
        "A.up == 0 or B.up == 0",
        "A.failed + B.failed + C.failed >= 3",
        "A.up == 0 or atleast(2, A.failed > 0, B.failed > 0, C.failed > 0)",
        "B.up == 0 or (mode == 1 and A.failed >= 2)",
        "A.failed >= 2 and (B.failed > 0 or C.failed > 0)",
        "C.failed + A.failed >= 2 or B.failed == 2",
    ];

    /// <summary>Each measure of each model, with a description from which a failing case can be rebuilt.</summary>
    /// <remarks>A case's seed is its place here, so further measures come after all the first ones, which keep theirs.</remarks>
    public static IReadOnlyList<(Measure Measure, string Label)> All { get; } =
    [
        .. Enumerable.Range(0, Texts).SelectMany(Draw)
            .SelectMany(drawn => drawn.Model.Measures.Select((measure, place) => (measure, drawn.Label, Round: place / FirstMeasures)))
            .OrderBy(each => each.Round).Select(each => (each.measure, each.Label)),
    ];

    private static IEnumerable<(IModel Model, string Label)> Draw(int number)
    {
        var random = new Random(number);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        double Between(double low, double high) => Math.Round(low * Math.Pow(high / low, random.NextDouble()), 3);
        string text = $$"""
            model Random{{number}}
            {{Pick("rarity", "rarity", "param")}} eps = 0.1
            param a = 1  param b = 1  param c = 1  param mend = 1  param T = 1  param n: int = 2  param k: int = 1
            crew Shop[k] {{Pick("priority", "shared")}}
            var mode: 0..1 = 0
            component A[n] { fail a * eps {{Pick("", "* (1 + mode)", "* n / A.up")}}  {{Pick("active 1", "active 2 dormancy 0.3")}}  repair mend by Shop }
            component B[2] { fail b * eps {{Pick("", "* (1 + A.failed)")}}  repair {{Pick("1 by Shop", "1 together", "2 by Shop when mode == 0")}} }
            component C { fail c * {{Pick("eps", "eps^2")}}  repair {{Pick("2", "1 + B.up", "3 by Shop")}} }
            {{Pick("event", "failure")}} Storm { when mode == 0 {{Pick("", "and A.failed > 0")}}  rate {{Pick("eps", "0.3")}}  set mode = 1 }
            event Calm { when mode == 1  rate 2  set mode = 0 }
            failure Shock { when A.up > 0 and B.up > 0 {{Pick("", "and mode == 1")}}  rate eps^2  set A.failed += 1, B.failed += 1 }
            down when {{Predicates[number % Predicates.Length]}}
            measure Mu = cycle_failure
            measure Race = probability(down before C.failed == 1 or initial)
            measure Life = mttf
            measure Wear = accumulated(A.failed + mode until down)
            measure Outage = unavailability
            measure Mission = unreliability(T)
            measure Lost = downtime(T)
            measure Share = interval_unavailability(T + 1)
            measure Now = probability(down at T)
            measure Soon = probability(down before C.failed == 1 within T)
            measure Spent = accumulated(A.failed * (1 + mode) within T)
            measure Mean = average(A.failed * B.failed + 0.5 * mode)
            measure Trips = frequency
            """;
        for (int i = 0; i < SettingsPerText; i++)
        {
            string settings = FormattableString.Invariant(
                $"eps={Between(0.08, 0.2)},a={Between(0.5, 2)},b={Between(0.5, 2)},c={Between(0.5, 2)},mend={Between(1, 2)},T={Between(2, 4)},n={random.Next(2, 4)},k={random.Next(1, 3)}");
            yield return (TestModels.Compile(text, UsersGuess).With(settings), $"{settings} in\n{text}");
        }
    }
}
