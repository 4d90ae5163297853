using static System.FormattableString;

namespace Zva.Tests.Reductions;

/// <summary>
/// Random models of a few members, small enough to enumerate. Most have a structure to find, and many differ from one in a single place.
/// </summary>
internal static class RandomFleets
{
    public static string Text(int seed)
    {
        var random = new Random(seed);
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        string Mostly(string usual, params string[] odd) => random.Next(3) > 0 ? usual : Any(odd);
        string Rate(double least) => Invariant($"{least * (1 + random.Next(9)):g3}");

        string fail = Rate(0.01) + Mostly(
            "",
            " * (1 + g / 4)",
            " * (if g == 2 then 3 else 1)",
            " * (if storm == 1 then 9 else 1)",
            " * (1 + load)",
            " * (1 + A(1).failed)",
            " * (1 + A(if g == n then 1 else g + 1).failed)",
            " * (1 + worn(g))",
            " * (1 + A(g).failed)",
            " when storm == 1");
        string repair = Any(
            "", $"repair {Rate(0.3)}", $"repair {Rate(0.3)}", $"repair {Rate(0.3)} by Shop", $"repair {Rate(0.3)} by Shop",
            $"repair {Rate(0.3)}{Any(" when A(g).up > 0", " when storm == 0", " * g by Shop", " when g < 4 by Shop", " / (1 + load)")}");
        bool isQueue = seed % 8 == 0;
        (fail, repair) = isQueue ? (Rate(0.01) + Any("", " * g"), $"repair {Rate(0.3)} by Shop") : (fail, repair);
        string Condition() => Any(
            "any(g in 1..n: A(g).up == 0)",
            "any(g in 1..n: A(g).up == 0)",
            "any(g in 2..n: A(g).failed + worn(g) > 1)",
            "not all(g in 1..n: A(g).up > 0 and (worn(g) == 0 or A(g).failed == 0))",
            "load >= 3",
            "load + B.failed > 2",
            "sum(g in 1..n: A(g).up) < 2 * n - 2",
            "sum(g in 1..3: 2 * A(g).failed - worn(g)) > 3",
            "sum(g in 1..n: 0.1 * A(g).failed) > 0.3",
            "sum(g in 1..n: if storm == 1 then 1 - worn(g) else A(g).failed) == 3",
            "count(g in 1..n: A(g).failed > 0) >= 2",
            "count(g in 1..n: A(g).failed == 1) == 2",
            "any(g in 1..n - 1: A(g).failed + A(g + 1).failed > 2)",
            "any(g in 1..n: A(g).failed > 0 and any(h in 1..n: A(h).failed > A(g).failed))",
            "any(g in 1..n: A(g).failed > 0 and B.failed > 0)",
            "any(g in 1..n: A(g).failed / (1 + B.up) > 0.5)",
            "any(g in 1..n: 3 / (1 + A(g).up) > 2)",
            "sum(g in 1..n: A(g).failed + B.failed) >= 5",
            "A(1).up == 0",
            "B.up == 0");
        string also = Mostly("", "", ", storm = 1");
        string taboo = Any("B.up == 0", "storm == 1", "any(g in 1..n: worn(g) == 1)", "initial", "load == 0");
        string cost = Any("1", "2 + 3 * load", "B.failed + sum(g in 1..n: A(g).up)", "load * B.up", "3 - B.failed");
        return $$"""
            model Random
            const n = 4
            crew Shop[{{Any("1", "2")}}] {{(isQueue ? "shared" : Any("shared", "priority"))}}
            component A(g in 1..n)[{{Mostly("2", "if g == 3 then 3 else 2")}}] { fail {{fail}}  {{repair}} }
            component B[2] { fail {{Rate(0.01)}}  {{(repair == "" ? "" : Any("repair 1", "repair 2", "repair 1 by Shop", ""))}} }
            let load = sum(g in 1..n: A(g).failed)
            var storm: 0..1 = 0
            event Storm { when storm == 0  rate {{Rate(0.01)}}  set storm = 1 }
            {{(repair == "" ? "" : Mostly("event Calm { when storm == 1  rate 0.5  set storm = 0 }", ""))}}
            var worn(g in 1..n): 0..1 = {{Mostly("0", "0", "if g == 1 then 1 else 0")}}
            event Wear(g in 1..{{Mostly("n", "2")}}) { when worn(g) == 0  rate {{Rate(0.01)}}  set worn(g) = 1{{also}} }
            {{(repair == "" ? "" : Mostly("event Renew(g in 1..n) { when worn(g) == 1  rate 0.2  set worn(g) = 0 }", ""))}}
            down when {{Condition()}}{{Mostly("", $" or {Condition()}", $" or {Condition()}", $" and {Condition()}")}}
            measure Down = unavailability
            measure Loss = unreliability({{Any("0.5", "20")}})
            measure Life = mttf
            measure Hours = downtime({{Any("2", "30")}})
            measure First = probability(down before {{taboo}})
            measure Cost = accumulated({{cost}} until down)
            measure Cycle = cycle_failure
            measure Now = probability(down at {{Any("0.5", "20")}})
            measure Soon = probability(down before {{taboo}} within {{Any("1", "10")}})
            measure Spent = accumulated({{cost}} within {{Any("2", "30")}})
            measure Mean = average({{cost}})
            measure Trips = frequency
            """;
    }
}
