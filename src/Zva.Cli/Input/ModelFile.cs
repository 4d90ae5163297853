using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Input;

/// <summary>A model's file with what the flags add to it, and its problems as the command prints them.</summary>
internal sealed class ModelFile
{
    private readonly ModelSource plain;
    private readonly Terminal terminal;
    private readonly bool isStrict;
    private readonly List<Notice> warnings = [];
    private readonly List<(string Name, string Value)> settings = [];

    /// <summary>The flag that each text outside the model came from.</summary>
    private readonly Dictionary<string, string> origins = [];

    /// <summary>Reads a model or a fault tree. With options it must be a tree, which may have several files.</summary>
    /// <exception cref="CommandException">A file cannot be read or imported.</exception>
    public ModelFile(string[] paths, Terminal terminal, bool isStrict, ImportOptions? options)
    {
        (this.terminal, this.isStrict) = (terminal, isStrict);
        Source = plain = options is null ? Read(paths.Single()) : Explaining(() => ModelSource.Import(paths.Select(Read), options));
    }

    public ModelSource Source { get; private set; }

    /// <summary>The warnings about the model and the flags that have been printed.</summary>
    public IReadOnlyList<Notice> Warnings => warnings;

    /// <summary>Prints the warnings of the import that this model came from, and lists them before its own.</summary>
    public void Inherit(Notice[] earlier)
    {
        warnings.InsertRange(0, earlier);
        Notices.Write(terminal.Error, earlier);
    }

    /// <summary>Applies the texts of <c>--set</c> and <c>--measure</c>.</summary>
    public void Add(string[] assignments, string[] measures)
    {
        foreach (var (name, value) in assignments.Select(text => FlagValues.Assignment("--set", text)))
        {
            settings.Add((name, value));
            Source = With(Source, "--set", name, value);
        }

        // What could only be a name is left out, so that the cache still finds the model.
        foreach (string text in measures.Where(text => !text.All(c => char.IsLetterOrDigit(c) || c == '_') || !text.Any(char.IsUpper)))
        {
            origins[text] = "--measure";
            Source = Source.WithMeasure(text);
        }
    }

    /// <summary>A model with one more value from a flag.</summary>
    public ModelSource With(ModelSource model, string flag, string name, string value)
    {
        origins[value] = $"{flag} {name}";
        return model.WithValue(name, value);
    }

    /// <summary>Checks the model, and prints its warnings.</summary>
    /// <exception cref="CommandException">The model or a flag has errors.</exception>
    public CheckedModel Check()
    {
        var model = Explaining(() => Source.Check());
        CheckSettings(model.Values);
        Warn(model.Warnings);
        return model;
    }

    /// <summary>Prints the warnings that are new.</summary>
    /// <exception cref="CommandException">There is one, and the command is strict.</exception>
    public void Warn(IEnumerable<CompileDiagnostic> found)
    {
        Notice[] fresh = [.. found.Select(Describe).Except(warnings)];
        if (isStrict && fresh.Length > 0)
        {
            throw new CommandException([.. fresh.Select(notice => notice with { IsWarning = false })]);
        }

        warnings.AddRange(fresh);
        Notices.Write(terminal.Error, fresh);
    }

    /// <summary>Does work that may find errors in the model.</summary>
    /// <exception cref="CommandException">It did.</exception>
    public T Explaining<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (CompileException errors)
        {
            throw new CommandException([.. errors.Diagnostics.Select(Describe)]);
        }
        catch (ModelException error)
        {
            throw new CommandException([Describe(error)]);
        }
        catch (ArgumentException) when (settings.Count > 0)
        {
            CheckSettings(Explaining(() => plain.Check()).Values);
            throw;
        }
    }

    /// <summary>A run-time error, at the clause that it blames.</summary>
    /// <param name="exception">The error.</param>
    /// <param name="context">What was being estimated, such as a measure's name, or null.</param>
    public Notice Describe(ModelException exception, string? context = null) => Notice.Of(Source.Locate(exception)).While(context);

    private static ModelSource Read(string path)
    {
        try
        {
            return ModelSource.Read(path);
        }
        catch (Exception exception) when (FileErrors.Reason(exception) is { } reason)
        {
            throw Errors.CannotRead(path, reason.StartsWith("It ", StringComparison.Ordinal) ? $"i{reason[1..]}" : reason);
        }
    }

    private Notice Describe(CompileDiagnostic diagnostic) => Notice.Of(diagnostic) with
    {
        Origin = diagnostic.Fragment is { } text ? origins.GetValueOrDefault(text, "--estimator") : diagnostic.Path,
    };

    private void CheckSettings(IReadOnlyList<NamedValue> known)
    {
        foreach (var (name, value) in settings)
        {
            if (FlagValues.Find(name, known) is { IsConstant: false, IsWhole: true })
            {
                FlagValues.ValueOf(name, isWhole: true, "--set", value);
            }
        }
    }
}
