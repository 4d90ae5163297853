using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>Binds the distribution after <c>after</c> or <c>~</c>, or the schedule after <c>every</c>.</summary>
internal sealed class LawBinder(Settings settings, DiagnosticBag diagnostics, Scope? scope)
{
    /// <summary>The 95th percentile of the standard normal distribution.</summary>
    private const double Percentile = 1.6448536269514722;

    /// <summary>Within these, every distribution's mean and tail stay in the range of a double.</summary>
    private const double LeastTime = 1e-100, MostTime = 1e100, LeastShape = 0.1, MostShape = 1000, LeastSigma = 0.001, MostSigma = 5;

    /// <summary>The shape of a parameter's gamma distribution is a number of failures seen.</summary>
    private const double MostCount = 1e6;

    /// <summary>For each distribution with named arguments, the groups of which it needs one each, and those that it may have.</summary>
    private static readonly Dictionary<string, (string[][] Needed, string[] Optional)> Names = new()
    {
        ["exponential"] = ([["mean"]], []),
        ["weibull"] = ([["shape"], ["scale", "mean"]], ["location"]),
        ["lognormal"] = ([["median", "mean"], ["sigma", "error_factor"]], []),
        ["gamma"] = ([["shape"], ["mean"]], []),
    };

    /// <summary>The power of time in an argument: 1 for a time, -1 for a rate and 0 for a pure number.</summary>
    public static int PowerOf(LawSyntax law, LawArgument argument) =>
        law.Name.Text == "hazard" ? -1 : argument.Name?.Text is "shape" or "sigma" or "error_factor" ? 0 : 1;

    /// <summary>The rate and the law of a clause. An exponential time is only a rate, and any other has the rate 1.</summary>
    public (Expr Rate, Law? Law) Bind(ClauseSyntax clause)
    {
        var law = clause.IsDelay ? Delay(clause.Written) : Schedule(clause);
        return law is null || Invalid.Any(law.Arguments) ? (Invalid.Value, null)
            : law.Name == "exponential" ? (Make.Divide(Make.One, law.Arguments[0]), null)
            : (Make.One, law);
    }

    /// <summary>The distribution of an uncertain parameter.</summary>
    public Law? Spread(ValueSyntax value)
    {
        if (value.Keyword.Text is not ("param" or "rarity") || value.Type?.Text == "int")
        {
            diagnostics.Report(value.Spread!.Span, Problems.CannotBeUncertain());
        }
        else if (value.Spread is not LawSyntax { Name.Text: var name } law || !Hints.Spreads.Contains(name))
        {
            diagnostics.Report(value.Spread!.Span, Problems.UnknownSpread(value.Spread.Text));
        }
        else if (Misfit(law, "numbers") is var (span, problem))
        {
            diagnostics.Report(span, Problems.LawForm(name, problem, Usage(name)));
        }
        else
        {
            var bound = name is "gamma" or "lognormal" ? Distribution(law, MostCount) : Pair(law);
            return Invalid.Any(bound.Arguments) ? null : bound;
        }

        return null;
    }

    private static string Usage(string name) => name switch
    {
        "fixed" => "'fixed(1 day)'",
        "uniform" => "'uniform(5 minutes, 20 minutes)'",
        "exponential" => "'exponential(mean = 1 day)'",
        "weibull" => "'weibull(shape = 2, scale = 15 years)', with 'mean' in place of 'scale' or a 'location' if need be",
        "lognormal" => "'lognormal(median = 8 hours, sigma = 1)', with 'mean' or 'error_factor' in their places if need be",
        "gamma" => "'gamma(shape = 4, mean = 1 day)'",
        "loguniform" => "'loguniform(1e-5, 1e-3)'",
        "beta" => "'beta(2, 98)'",
        _ => "'hazard(5% / year until 1 year, 2% / year)'",
    };

    /// <summary>What is wrong with the form of a distribution's arguments, if anything.</summary>
    private static (SourceSpan Span, string Problem)? Misfit(LawSyntax law, string what = "times")
    {
        var arguments = law.Arguments;
        if (!Names.TryGetValue(law.Name.Text, out var names))
        {
            bool isCurve = law.Name.Text == "hazard";
            int count = isCurve ? Math.Max(1, arguments.Count) : law.Name.Text == "fixed" ? 1 : 2;
            bool fits = arguments.Count == count
                && arguments.Select((each, i) => each.Name is null && each.Until is null == (!isCurve || i == count - 1)).All(fit => fit);
            return fits ? null : (law.Span, isCurve ? "takes rates, each but the last with 'until' and an age"
                : count == 1 ? "takes one time, without a name" : $"takes two {what}, without names");
        }

        var given = arguments.Select(each => each.Name).OfType<Word>().ToList();
        if (given.Count < arguments.Count)
        {
            return (arguments.First(each => each.Name is null).Value.Span, "takes its arguments by name");
        }

        if (given.Find(name => !names.Needed.Append(names.Optional).Any(group => group.Contains(name.Text))) is { } unknown)
        {
            return (unknown.Span, $"has no argument {Problems.Quote(unknown.Text)}");
        }

        foreach (string[] group in names.Needed.Append(names.Optional))
        {
            var found = given.FindAll(name => group.Contains(name.Text));
            string words = string.Join(" or ", group.Select(Problems.Quote));
            if (found.Count > 1 || (found.Count == 0 && group != names.Optional))
            {
                return found.Count > 1 ? (found[1].Span, $"takes only one {words}") : (law.Span, $"needs {words}");
            }
        }

        return null;
    }

    private Law Schedule(ClauseSyntax clause)
    {
        var period = Amount(clause.Written, "The period after 'every'");
        return new("every", [period, clause.From is { } from ? Amount(from, "The time after 'from'", mayBeZero: true) : period]);
    }

    private Law? Delay(ExprSyntax written)
    {
        if (written is not LawSyntax { Name.Text: var name } law)
        {
            diagnostics.Report(written.Span, Hints.IsLaw(written.Text) ? Problems.LawForm(written.Text, "needs arguments", Usage(written.Text))
                : Problems.BareDelay(written.Text));
        }
        else if (!Hints.Laws.Contains(name))
        {
            diagnostics.Report(law.Name.Span, Problems.UnknownLaw(name));
        }
        else if (Misfit(law) is var (span, problem))
        {
            diagnostics.Report(span, Problems.LawForm(name, problem, Usage(name)));
        }
        else
        {
            return Distribution(law);
        }

        return null;
    }

    private Law Pair(LawSyntax law)
    {
        var (name, first, second) = (law.Name.Text, law.Arguments[0].Value, law.Arguments[1].Value);
        if (name == "beta")
        {
            var (a, b) = (Real(first, "The A of 'beta'", LeastShape, 1e12), Real(second, "The B of 'beta'", LeastShape, 1e12));
            var isSound = Invalid.Any(a, b) ? Make.True : Make.Compare(Make.Call(Function.Min, a, b), Relation.LessOrEqual, Make.Number(1e4));
            return new(name, [settings.Require(a, scope, isSound, "One argument of 'beta' must be at most 10,000"), b]);
        }

        var least = Real(first, $"The least of '{name}'", name == "uniform" ? -MostTime : LeastTime, MostTime);
        var most = Real(second, $"The most of '{name}'", -MostTime, MostTime);
        return new(name, [least, Above(most, least, $"The most of '{name}' must be above the least")]);
    }

    private Law Distribution(LawSyntax law, double mostShape = MostShape)
    {
        string name = law.Name.Text;
        ExprSyntax? Find(string word) => law.Arguments.FirstOrDefault(each => each.Name?.Text == word)?.Value;
        Expr? Length(string word) => Find(word) is { } time ? Amount(time, $"The {word} of '{name}'", word == "location") : null;
        Expr? Pure(string word, double low, double high) =>
            Find(word) is { } number ? Real(number, $"The {word} of '{name}'", low, high) : null;
        switch (name)
        {
            case "fixed":
                return new(name, [Amount(law.Arguments[0].Value, "The time of 'fixed'")]);
            case "uniform":
                var least = Amount(law.Arguments[0].Value, "The least time of 'uniform'", mayBeZero: true);
                return new(name, [least, Later(law.Arguments[1].Value, least, "The greatest time of 'uniform'", "the least")]);
            case "exponential":
                return new(name, [Length("mean")!]);
            case "gamma":
                return new(name, [Pure("shape", LeastShape, mostShape)!, Length("mean")!]);
            case "weibull":
                Expr[] arguments = [Pure("shape", LeastShape, MostShape)!, Length("scale") ?? Length("mean")!, Length("location") ?? Make.Zero];
                return new(Find("scale") is null ? "weibull-by-mean" : name, arguments);
            case "lognormal":
                var centre = Length("median") ?? Length("mean")!;
                var spread = Pure("sigma", LeastSigma, MostSigma) ?? Pure("error_factor", 1.01, 3000)!;
                var sigma = spread is Invalid || Find("sigma") is not null ? spread
                    : Make.Divide(Make.Call(Function.Log, spread), Make.Number(Percentile));
                return new(Find("median") is null ? "lognormal-by-mean" : name, [centre, sigma]);
            default:
                return new(name, Curve(law));
        }
    }

    /// <summary>The rates, with the ages between them.</summary>
    private List<Expr> Curve(LawSyntax law)
    {
        var arguments = new List<Expr>();
        foreach (var (_, written, until) in law.Arguments)
        {
            string what = until is null ? "The last rate of 'hazard'" : "A rate of 'hazard'";
            arguments.Add(Amount(written, what, mayBeZero: until is not null));
            if (until is not null)
            {
                const string Age = "An age of 'hazard'";
                arguments.Add(arguments.Count == 1 ? Amount(until, Age) : Later(until, arguments[arguments.Count - 2], Age, "the one before"));
            }
        }

        return arguments;
    }

    private Expr Real(ExprSyntax syntax, string what, double low, double high) =>
        settings.Between(settings.Real(syntax, scope, what), scope, low, high, what);

    private Expr Amount(ExprSyntax syntax, string what, bool mayBeZero = false)
    {
        var value = settings.Real(syntax, scope, what);
        var isSound = Make.And(
            Make.Compare(value, Relation.GreaterOrEqual, Make.Number(mayBeZero ? 0 : LeastTime)),
            Make.Compare(value, Relation.LessOrEqual, Make.Number(MostTime)));
        return settings.Require(value, scope, isSound, $"{what} must be {(mayBeZero ? "at least" : "above")} 0 and at most 1e100");
    }

    private Expr Later(ExprSyntax syntax, Expr earlier, string what, string other) =>
        Above(Amount(syntax, what), earlier, $"{what} must be above {other}");

    private Expr Above(Expr value, Expr least, string rule) =>
        least is Invalid ? least : settings.Require(value, scope, Make.Compare(value, Relation.Greater, least), rule);
}
