using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>Binds a whole model: values first, then what moves the state, then measures and estimators.</summary>
internal sealed class ModelBinder
{
    private readonly ModelSyntax syntax;
    private readonly DiagnosticBag diagnostics;
    private readonly SymbolTable symbols;
    private readonly ExpressionBinder expressions;
    private readonly Settings settings;
    private readonly ValueBinder values;
    private readonly EstimatorBinder estimators;
    private readonly List<VariableFamily> variables = [];
    private readonly List<BoundBehaviour> behaviours = [];

    public ModelBinder(ModelSyntax syntax, DiagnosticBag diagnostics)
    {
        (this.syntax, this.diagnostics) = (syntax, diagnostics);
        symbols = new(syntax, diagnostics);
        expressions = new(symbols, diagnostics) { OtherKind = OtherKind };
        settings = new(expressions, diagnostics);
        values = new(syntax, symbols, expressions, settings, diagnostics);
        estimators = new(symbols, expressions, settings, diagnostics);
    }

    /// <summary>The bound model, or null if there are errors. The arguments are those of <see cref="ModelCompiler.Compile"/>.</summary>
    public BoundModel? Bind(IReadOnlyList<string> flags, IReadOnlyCollection<string>? selected, Additions additions)
    {
        bool valuesUseTime = values.BindAll(additions.Values);
        var spreads = symbols.Distinct<ValueSyntax>().Where(value => value.Spread is not null)
            .Select(value => (value.Name.Text, Law: new LawBinder(settings, diagnostics, null).Spread(value))).ToList();
        expressions.SawTime = valuesUseTime;
        var movers = BindBehaviours();
        estimators.HasClocks = movers.HasClocks;
        bool? isStatic = IsStatic();
        var binder = new MeasureBinder(expressions, settings, diagnostics, isStatic);
        var asked = symbols.Distinct<MeasureSyntax>().ConvertAll(measure => (measure.Estimator, Measure: binder.Bind(measure)));

        bool usesTimeUnits = expressions.SawTime;
        var added = Read(additions.Measures);
        asked.AddRange(added.Select(each => ((EstimatorSyntax?)null, diagnostics.In(each.Name.Text, () => binder.Bind(each)))));

        // A time budget says nothing of the model's own times.
        bool countsHours = expressions.SawTime;
        var named = estimators.BindNamed();
        List<ModelMeasure> measures = [.. asked.Select(each => WithEstimator(each.Measure, each.Estimator)).OfType<ModelMeasure>()];
        var extra = flags.Select(flag => BindFlag(flag, measures.Where(measure => selected?.Contains(measure.Name) ?? true))).ToList();
        if (!diagnostics.HasErrors && measures.Count > 0 && variables.Count == 0)
        {
            diagnostics.Report(measures[0].Span.Line > 0 ? measures[0].Span : syntax.Name!.Span, Problems.NothingToMeasure());
        }

        if (diagnostics.HasErrors)
        {
            return null;
        }

        foreach (var unused in symbols.All.Where(symbol => symbol is { IsUsed: false, Value: ParameterRef }))
        {
            diagnostics.Report(unused.Declaration.Name.Span, Problems.UnusedParameter(unused.Name));
        }

        movers.ReportIdleCrews();
        var dimensions = new Dimensions(symbols, values.Sorted);
        new DimensionChecker(dimensions, diagnostics, usesTimeUnits).Check(syntax, added);
        var shown = new NamedValues(symbols, dimensions, expressions.Given);
        shown.Check(diagnostics, usesTimeUnits);
        var model = new LoweredModel(syntax.Name!.Text, syntax.Name.Span)
        {
            Parameters = [.. values.Parameters.OrderBy(parameter => parameter.Span.Start)],
            ParametersByDependency = values.Parameters,
            Spreads = spreads.ToDictionary(spread => spread.Text, spread => spread.Law!),
            Values = shown.All(),
            Requirements = settings.Requirements,
            Variables = variables,
            Nodes = symbols.Nodes,
            Definitions = values.Definitions,
            Down = (symbols.Down?.Value as DefinitionRef)?.Definition,
            Measures = measures,
            Estimators = named,
            ExtraEstimators = [.. extra.OfType<ModelEstimator>()],
            IsStatic = isStatic == true,
            UsesTimeUnits = countsHours,
        };
        return new(model, behaviours, [.. symbols.All.Select(symbol => symbol.Name), .. variables.Select(family => family.Name)]);
    }

    private static IReadOnlyList<ClauseSyntax> Clauses(Declaration declaration) =>
        declaration switch { ComponentSyntax component => component.Clauses, LinkSyntax link => link.Clauses, _ => [] };

    /// <summary>The measures from outside the text. A lone word that names none is left for the caller to refuse.</summary>
    private List<MeasureSyntax> Read(IEnumerable<string> texts) => [.. texts.Distinct()
        .Where(text => syntax.Declarations.OfType<MeasureSyntax>().All(own => own.Name.Text != text))
        .Select(text => (Name: new Word(text, default), Asked: diagnostics.In(text, () => SyntaxReader.ReadQuantity(text, diagnostics))))
        .Where(each => each.Asked is { } asked && (asked.Text != asked.Name.Text || MeasureBinder.IsKnown(asked.Text)))
        .Select(each => new MeasureSyntax(each.Name, each.Name, each.Asked!, null))];

    private BehaviourBinder BindBehaviours()
    {
        var binder = new BehaviourBinder(symbols, expressions, settings, diagnostics);
        binder.BindCrews();
        HashSet<int> transitions = [.. symbols.Distinct<TransitionSyntax>().Select(transition => transition.Span.Start)];
        long variableCount = 0, commandCount = 0;
        foreach (var declaration in syntax.Declarations)
        {
            var symbol = symbols.Find(declaration.Name.Text) is { } found && ReferenceEquals(found.Declaration, declaration) ? found : null;
            var family = declaration is LinkSyntax links ? values.Links(links) : symbol?.Family;
            IEnumerable<BoundBehaviour?> bound = declaration switch
            {
                ComponentSyntax component when symbol is not null => [binder.Component(symbol.Name, family, symbol.Scope, component.Clauses)],
                LinkSyntax link => [binder.Component("a link", family, null, link.Clauses)],
                TransitionSyntax transition when transitions.Contains(transition.Span.Start) => binder.Transition(transition),
                _ => [],
            };
            variables.AddRange(family is null ? [] : [family]);
            behaviours.AddRange(bound.OfType<BoundBehaviour>());

            variableCount += family?.Count ?? 0;
            commandCount += bound.Sum(each => each is BoundTransition { Index: { } index } ? index.Count : 2L * (family?.Count ?? 1));
            if (variableCount > Limits.Variables || commandCount > Limits.Commands)
            {
                var (what, limit) = variableCount > Limits.Variables ? ("variables", Limits.Variables) : ("transitions", Limits.Commands);
                diagnostics.Report(
                    declaration.Name.Span, Problems.PastLimit($"The number of {what} in the model", limit, "Use smaller families."));
                break;
            }
        }

        return binder;
    }

    /// <summary>Whether the model is static, or null if it mixes the two kinds or cannot be read in full.</summary>
    private bool? IsStatic()
    {
        var words = syntax.Declarations.SelectMany(declaration =>
            declaration is VarSyntax or TransitionSyntax
                ? [(declaration.Keyword, IsStatic: false)]
                : Clauses(declaration).Select(clause => (clause.Keyword, IsStatic: clause.Kind == "unreliability"))).ToList();
        var (probability, rate) = (words.Find(word => word.IsStatic).Keyword, words.Find(word => !word.IsStatic).Keyword);
        if (probability is not null && rate is not null)
        {
            diagnostics.Report(rate.Span, Problems.StaticAndDynamic(rate.Text, probability.Text, probability.Span.Line));
            return null;
        }

        return words.Count == 0 && syntax.Skipped.Count > 0 ? null : probability is not null;
    }

    private ModelMeasure? WithEstimator(ModelMeasure? measure, EstimatorSyntax? written)
    {
        var estimator = written is null ? null : estimators.Use(written, measure is null ? [] : [measure]);
        return measure is null ? null : measure with { Estimator = estimator };
    }

    private ModelEstimator? BindFlag(string text, IEnumerable<ModelMeasure> measures) =>
        diagnostics.In(text, () => SyntaxReader.ReadEstimator(text, diagnostics) is { } written ? estimators.Use(written, measures) : null);

    private string? OtherKind(string name)
    {
        string? kind = symbols.NodeNumbers.ContainsKey(name)
            ? "node"
            : syntax.Declarations.FirstOrDefault(each => each.Name.Text == name && each is not (LinkSyntax or DownSyntax))?.Keyword.Text;
        return kind is null ? null : (kind[0] == 'e' ? "an " : "a ") + kind;
    }
}
