using System.Globalization;
using Zva.Dsl.Text;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>Writes the expression of a probability or a parameter. A random deviate becomes an uncertain parameter.</summary>
internal sealed class Expressions(Translation translation)
{
    private const double HoursPerYear = 8760;

    /// <summary>A time within this share of a period after a test is that of the test, and differs only by rounding.</summary>
    private const double Tie = 1e-9;
    private const int MostArguments = 1000;

    private static readonly Dictionary<string, string> Relations =
        new() { ["eq"] = "==", ["df"] = "!=", ["lt"] = "<", ["gt"] = ">", ["leq"] = "<=", ["geq"] = ">=" };

    /// <summary>The label of a definition, with the distributions whose means its expression takes.</summary>
    public static string Label(Element definition) => string.Join("; ", definition.All()
        .Where(element => element.Tag == "histogram" || element.Tag.EndsWith("-deviate", StringComparison.Ordinal))
        .Select(deviate => $"the mean of {deviate}")
        .Prepend(definition["unit"] is { } unit ? $"in {unit}" : "").Prepend(definition.Label).Where(part => part.Length > 0));

    public Term Number(Element expression) => Of(expression).AsNumber;

    /// <summary>What follows the name of a parameter.</summary>
    public string Declaration(Element expression) => !Deviates.Has(expression.Tag) ? Number(expression).Text
        : Deviate(expression) is var (mean, law) && law is null ? mean.Text : $"{mean} ~ {law}";

    /// <summary>A deviate can be drawn above 1, which SCRAM takes for 1 too.</summary>
    public Term Probability(Element expression)
    {
        var (term, source) = (Number(expression), expression);
        for (int i = 0; i < Limits.Depth && source.Tag == "parameter" && translation.Target(source)!.Element.Children is [var value]; i++)
        {
            source = value;
        }

        return source.Tag is "lognormal-deviate" or "gamma-deviate" or "uniform-deviate" ? Term.Call("min", 1, term) : term;
    }

    private static Term Exp(Term x) => Term.Call("exp", x);

    /// <summary>The chance of a failure within a time.</summary>
    private static Term Exponential(Term rate, Term time) => 1 - Exp(-rate * time);

    private Term Condition(Element expression) => Of(expression).AsCondition;

    /// <summary>Refuses the plain numbers that a law cannot take, since its formula may still give something like a probability.</summary>
    private void CheckArguments(Element law)
    {
        foreach (var (place, number) in law.Children.Index().Where(each => each.Item.Tag is "float" or "int"))
        {
            bool isChance = (law.Tag, place) is ("GLM", 0), isPositive = (law.Tag, place) is ("Weibull", < 2);
            if (Literal(number).Value is var value && (value < 0 || (isChance && value > 1) || (isPositive && value == 0)))
            {
                throw translation.Bad(number, "value", isChance ? "from 0 to 1" : isPositive ? "above 0" : "at least 0");
            }
        }
    }

    private Term Of(Element element)
    {
        if (element.Tag is "exponential" or "GLM" or "Weibull" or "periodic-test")
        {
            CheckArguments(element);
        }

        List<Element> Children(int least, int most = MostArguments) => translation.Children(element, least, most);
        Term[] Many() => [.. Children(1).Select(Number)];
        Term[] Exactly(int count) => [.. Children(count, count).Select(Number)];
        Term[] Repeatable(int count) => Array.ConvertAll(Exactly(count), argument => translation.Repeatable("part", argument));
        if (element.Tag is "float" or "int" or "bool" or "pi" or "parameter" or "system-mission-time")
        {
            Children(0, 0);
        }

        return element.Tag switch
        {
            "float" or "int" => Literal(element),
            "bool" => translation.Truth(element) ? 1 : 0,
            "pi" => Math.PI,
            "parameter" => Parameter(element),
            "system-mission-time" => MissionTime(element),
            "neg" => -Exactly(1)[0],
            "add" => Many().Aggregate((a, b) => a + b),
            "sub" => Many().Aggregate((a, b) => a - b),
            "mul" => Many().Aggregate((a, b) => a * b),
            "div" => Many().Aggregate((a, b) => a / b),
            "mean" => Many().Aggregate((a, b) => a + b) / element.Children.Count,
            "min" or "max" => Many() is var all && all is [var only] ? only : Term.Call(element.Tag, all),
            "abs" or "exp" or "log" or "sqrt" or "ceil" or "floor" => Term.Call(element.Tag, Exactly(1)),
            "log10" => Term.Call("log", Exactly(1)) / Term.Call("log", 10),
            "pow" when Exactly(2) is [var x, var y] => Term.Power(x, y),
            "mod" when Repeatable(2) is [var x, var y] => x - (y * Term.Call("floor", x / y)),
            "cosh" when Repeatable(1) is [var x] => (Exp(x) + Exp(-x)) / 2,
            "sinh" when Repeatable(1) is [var x] => Exp(x) * Exponential(2, x) / 2,
            "tanh" when Repeatable(1) is [var x] => Exponential(2, x) / (1 + Exp(-2 * x)),
            "not" => !Condition(translation.Only(element)),
            "and" => Term.All([.. Children(1).Select(Condition)]),
            "or" => Term.Any([.. Children(1).Select(Condition)]),
            _ when Relations.TryGetValue(element.Tag, out string? relation) && Exactly(2) is [var x, var y] => Term.Compare(x, relation, y),
            "ite" when Children(3, 3) is [var test, var then, var otherwise] => Term.If(Condition(test), Number(then), Number(otherwise)),
            "switch" => Pairs(Children(1)[..^1], "case").Reverse()
                .Aggregate(Number(element.Children[^1]), (rest, each) => Term.If(Condition(each[0]), Number(each[1]), rest)),
            "exponential" when Exactly(2) is [var rate, var time] => Exponential(rate, time),
            "GLM" when Repeatable(4) is [var onDemand, var rate, var repair, var time] =>
                (rate / (rate + repair) * Exponential(rate + repair, time))
                + (onDemand == Term.Zero ? onDemand : onDemand * Exp(-(rate + repair) * time)),
            "Weibull" when Exactly(4) is [var scale, var shape, var shift, var time] =>
                1 - Exp(-Term.Power(Term.Call("max", time - shift, 0) / scale, shape)),
            "periodic-test" => element.Children.Count == 11
                ? throw translation.Draft.Fatal(
                    element.Origin, Problems.Unsupported("A 'periodic-test' of 11 arguments", "Use that of 4 or 5."))
                : PeriodicTest(Repeatable(Children(4, 5).Count)),
            _ when Deviates.Has(element.Tag) => Uncertain(element),
            "histogram" => Histogram(element, Children(2)),
            _ => throw translation.Unexpected(element, "an expression such as 'float'"),
        };
    }

    private (Term Mean, string? Law) Deviate(Element deviate)
    {
        var children = translation.Children(deviate, 2, deviate.Tag == "lognormal-deviate" ? 3 : 2);
        var found = Deviates.Of(deviate.Tag, [.. children.Select(child => translation.Repeatable("part", Number(child)))]);
        if (found.Law is null)
        {
            translation.Draft.Warn(deviate.Origin, OpenPsaProblems.HeldAtMean(deviate.Tag));
        }

        if (children.SelectMany(child => (child.Tag == "parameter" ? translation.Target(child)!.Element : child).All())
            .FirstOrDefault(inner => Deviates.Has(inner.Tag)) is { } nested)
        {
            translation.Draft.Warn(nested.Origin, OpenPsaProblems.Nested());
        }

        return found;
    }

    private Term Uncertain(Element deviate)
    {
        string name = translation.Draft.Names.Fresh($"{translation.Current.Identifier}_value");
        translation.Write($"param {name} = {Declaration(deviate)}");
        return new(name);
    }

    private Term Literal(Element element)
    {
        string text = translation.Attribute(element, "value").Replace('−', '-');
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value);
        return !isNumber ? throw translation.Bad(element, "value", "a finite number, with a point and no comma")
            : value == 0 && text.Split('e', 'E')[0].Any(c => c is >= '1' and <= '9')
                ? throw translation.Bad(element, "value", "0 or above 1e-300")
            : element.Tag == "int" && !double.IsInteger(value) ? throw translation.Bad(element, "value", "a whole number")
            : value;
    }

    private Term Parameter(Element reference) =>
        translation.Target(reference) is var parameter && reference["unit"] is { } unit && unit != (parameter!.Element["unit"] ?? unit)
            ? throw translation.Bad(reference, "unit", $"that of its definition, {Problems.Quote(parameter.Element["unit"]!)}")
            : translation.Use(parameter!);

    private Term MissionTime(Element element) => new Term(translation.Time ??= translation.Draft.Names.Fresh("t")) / element["unit"] switch
    {
        null or "hours" => 1,
        "years" => HoursPerYear,
        _ => throw translation.Bad(element, "unit", "'hours' or 'years'"),
    };

    private IEnumerable<List<Element>> Pairs(List<Element> elements, string tag) =>
        elements.Select(each => each.Tag == tag ? translation.Children(each, 2, 2) : throw translation.Unexpected(each, $"'{tag}'"));

    /// <summary>The mean of the bins' values, each weighted by the width of its bin.</summary>
    private Term Histogram(Element histogram, List<Element> parts)
    {
        translation.Draft.Warn(histogram.Origin, OpenPsaProblems.Histogram());
        List<Element>[] bins = [.. Pairs(parts[1..], "bin")];
        Term[] bounds = [.. bins.Select(bin => bin[0]).Prepend(parts[0]).Select(bound => translation.Repeatable("bound", Number(bound)))];
        return bins.Select((bin, i) => (bounds[i + 1] - bounds[i]) * Number(bin[1])).Aggregate((a, b) => a + b) / (bounds[^1] - bounds[0]);
    }

    /// <summary>
    /// A failure stays hidden until the next test, which takes no time. With five arguments the repair then has a rate, and the chance of
    /// being down after s is that of a new unit plus carry(s) times the chance at the last test, so the periods form a geometric series.
    /// </summary>
    private Term PeriodicTest(Term[] arguments)
    {
        var (rate, period, first, time) = (arguments[0], arguments[^3], arguments[^2], arguments[^1]);
        var isUntested = Term.Compare(time, "<=", first + (Tie * period));
        var periods = Term.Call("ceil", ((time - first) / period) - Tie) - 1;
        var since =
            translation.Let("untested", Term.If(isUntested, time, time - first - (period * periods)), "the time since its last test");
        if (arguments is not [_, var repair, _, _, _])
        {
            return Exponential(rate, since);
        }

        Term Carry(Term span) => Term.If(
            Term.Compare(repair, "==", rate),
            (1 - (rate * span)) * Exp(-rate * span),
            ((repair * Exp(-repair * span)) - (rate * Exp(-rate * span))) / (repair - rate));
        var carry = translation.Let("carry", Carry(period));
        var kept = translation.Let("kept", Term.Power(carry, Term.Call("max", periods, 0)));
        var atTest = (Exponential(rate, first) * kept) + (Exponential(rate, period) * (1 - kept) / (1 - carry));
        return Exponential(rate, since) + Term.If(isUntested, 0, translation.Let("tested", atTest, "down at its last test") * Carry(since));
    }
}
