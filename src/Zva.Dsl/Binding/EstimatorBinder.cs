using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;
using Zva.Shared;

namespace Zva.Dsl.Binding;

/// <summary>Binds estimators, and checks that they serve their measures. One that is at fault is null.</summary>
internal sealed class EstimatorBinder(SymbolTable symbols, ExpressionBinder expressions, Settings settings, DiagnosticBag diagnostics)
{
    // Past this, a double no longer holds every whole number.
    private const double LargestCount = 1L << 53;

    private readonly Dictionary<string, ModelEstimator?> named = [];

    public bool HasClocks { get; set; }

    public List<ModelEstimator> BindNamed()
    {
        var declarations = symbols.Distinct<NamedEstimatorSyntax>();
        declarations.ForEach(declaration => named[declaration.Name.Text] = null);
        return [.. declarations.Select(each => named[each.Name.Text] = Method(each.Estimator, each.Name.Text)).OfType<ModelEstimator>()];
    }

    /// <summary>Binds a name or a method with options, and checks it against the measures that it is used for.</summary>
    public ModelEstimator? Use(EstimatorSyntax syntax, IEnumerable<ModelMeasure> measures)
    {
        var estimator = syntax.Options is null && named.TryGetValue(syntax.Name.Text, out var found) ? found : Method(syntax, null);
        foreach (var measure in estimator is null ? [] : measures)
        {
            CheckServes(estimator!, syntax, measure);
        }

        return estimator;
    }

    private static Reach ReachOf(ModelMeasure measure, bool hasLinks) => measure.Type switch
    {
        MeasureType.StaticUnreliability => hasLinks ? Reach.Network : Reach.Static,
        _ when measure.Horizon is null => Reach.Untimed,
        MeasureType.ProbabilityAt or MeasureType.AccumulatedWithin => Reach.Transient,
        _ => measure.Taboo is null ? Reach.Timed : Reach.Transient,
    };

    private void CheckServes(ModelEstimator estimator, EstimatorSyntax use, ModelMeasure measure)
    {
        var needed = HasClocks ? Reach.Clocks : ReachOf(measure, hasLinks: symbols.Nodes.Count > 0);
        var able = MethodRules.Serving(needed);
        if (!able.Contains(estimator.Method))
        {
            diagnostics.Report(use.Name.Span, HasClocks
                ? Problems.CannotServeClocks(estimator.Method) : Problems.CannotServe(estimator.Method, measure.Name, measure.Text, able));
            return;
        }

        var options =
            estimator.Choices.Select(choice => (choice.Name, Value: choice.Word, Reach: MethodRules.ReachOf(choice.Name, choice.Word)));
        options = estimator.Guess is null ? options : options.Prepend(("guess", estimator.Guess.Text!, Reach.Untimed));
        foreach (var (name, value, reach) in options.Where(option => (option.Reach & needed) == 0).Take(1))
        {
            var span = use.Options?.First(option => option.Name.Text == name).Value.Span ?? use.Name.Span;
            string serves = reach == Reach.Untimed ? "untimed measures"
                : needed == Reach.Transient ? "a first passage or a time down"
                : "timed measures";
            diagnostics.Report(span, HasClocks
                ? Problems.CannotServeClocks($"{name} = {value}")
                : Problems.OptionCannotServe($"{name} = {value}", serves, measure.Name, measure.Text));
        }
    }

    private ModelEstimator? Method(EstimatorSyntax syntax, string? name)
    {
        if (MethodRules.All.FirstOrDefault(method => method.Name == syntax.Name.Text) is not var (word, _, allowed))
        {
            string written = syntax.Name.Text;
            if (symbols.IsSurelyMissing(written))
            {
                string[] known = [.. MethodRules.All.Select(method => method.Name), .. named.Keys.Take(name is null ? Limits.Errors : 0)];
                diagnostics.Report(
                    syntax.Name.Span, named.ContainsKey(written) ? Problems.OptionsOnName(written) : Problems.UnknownMethod(written, known));
            }

            return null;
        }

        var estimator = new ModelEstimator(name, word, [], [], null, syntax.Span, syntax.Text);
        var seen = new HashSet<string>();
        bool isSound = true;
        foreach (var (option, value) in syntax.Options ?? [])
        {
            var extended = !allowed.Contains(option.Text) ? Refuse(option.Span, Problems.UnknownOption(word, option.Text, allowed))
                : !seen.Add(option.Text) ? Refuse(option.Span, Problems.GivenTwice(option.Text))
                : WithOption(estimator, option.Text, value);
            isSound &= extended is not null;
            estimator = extended ?? estimator;
        }

        bool hasGuess = estimator.Guess is not null || estimator.Choices.Any(choice => choice is { Name: "guess", Word: not "projected" });
        return !isSound ? null
            : !hasGuess && estimator.Choices.Any(choice => choice is { Name: "correction", Word: not "none" })
                ? Refuse(syntax.Options!.First(option => option.Name.Text == "correction").Value.Span, Problems.CorrectionNeedsGuess())
            : estimator;
    }

    private ModelEstimator? WithOption(ModelEstimator estimator, string option, ExprSyntax syntax)
    {
        if (MethodRules.Choices(option) is not { } words)
        {
            return Number(option, syntax) is not Invalid and var value
                ? estimator with { Numbers = [.. estimator.Numbers, new(option, value)] }
                : null;
        }

        bool isWord = syntax is ReferenceSyntax { Arguments: null, Member: null };
        if (option == "guess" && (!isWord || symbols.Find(syntax.Text) is not null || ExpressionBinder.IsBuiltIn(syntax.Text)))
        {
            return expressions.Number(syntax) is not Invalid and var guess ? estimator with { Guess = guess } : null;
        }

        return isWord && words.Contains(syntax.Text) ? estimator with { Choices = [.. estimator.Choices, new(option, syntax.Text)] }
            : option == "guess" && !symbols.IsSurelyMissing(syntax.Text) ? null
            : Refuse(syntax.Span, Problems.UnknownChoice(option, syntax.Text, words));
    }

    // The runtime checks the options again for other values of the parameters.
    private Expr Number(string option, ExprSyntax syntax)
    {
        string what = $"The option '{option}'";
        expressions.SawTime = false;
        var value = settings.Real(syntax, null, what);
        if (option == "time" && expressions.SawTime && value is not Invalid)
        {
            // Units count in hours, but a budget is in seconds.
            value = Make.Multiply(value, Make.Number(3600)) with { Text = value.Text, Span = value.Span };
        }

        Expr Inside(double high, string range) => settings.Require(
            value,
            null,
            Make.And(Make.Compare(value, Relation.Greater, Make.Zero), Make.Compare(value, Relation.Less, Make.Number(high))),
            $"{what} must be above 0 and {range}",
            atRunTime: false);

        Expr WholeFrom(double low) =>
            settings.Between(settings.Whole(value, null, what, atRunTime: false), null, low, LargestCount, what, atRunTime: false);

        return option switch
        {
            "bias" or "confidence" => Inside(1, "below 1 (100%)"),
            "time" => Inside(Limits.Magnitude, "below 1e9 seconds"),
            "factor" or "precision" => Inside(double.MaxValue, "finite"),
            "seed" => WholeFrom(-LargestCount),
            _ => WholeFrom(1),
        };
    }

    private ModelEstimator? Refuse(SourceSpan span, Problem problem)
    {
        diagnostics.Report(span, problem);
        return null;
    }
}
