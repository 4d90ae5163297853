using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Input;

/// <summary>A model's file, with its problems as the command prints them.</summary>
internal static class ModelFile
{
    /// <exception cref="CommandException">The file cannot be read.</exception>
    public static ModelSource Read(string path)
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

    /// <summary>Checks the model, and prints its warnings.</summary>
    /// <exception cref="CommandException">The model has errors.</exception>
    public static CheckedModel CheckAloud(this ModelSource source, Terminal terminal)
    {
        var model = source.Explaining(() => source.Check());
        Notices.Write(terminal.Error, model.Warnings.Select(source.Describe));
        return model;
    }

    /// <summary>Does work that may find errors in the model.</summary>
    /// <exception cref="CommandException">It did.</exception>
    public static T Explaining<T>(this ModelSource source, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (CompileException errors)
        {
            throw new CommandException([.. errors.Diagnostics.Select(source.Describe)]);
        }
        catch (ModelException error)
        {
            throw new CommandException([source.Describe(error)]);
        }
    }

    public static Notice Describe(this ModelSource source, CompileDiagnostic diagnostic) =>
        Notice.Of(diagnostic, diagnostic.Fragment is { } flag ? new(flag, "--estimator") : source);

    /// <summary>A run-time error, at the clause that it blames.</summary>
    /// <param name="source">The model.</param>
    /// <param name="exception">The error.</param>
    /// <param name="context">What was being estimated, such as a measure's name, or null.</param>
    public static Notice Describe(this ModelSource source, ModelException exception, string? context = null) =>
        new(exception.Code, context is null ? exception.Message : $"{exception.Message} (While estimating {context}.)")
        {
            Origin = source.Path,
            Text = source.Text,
            Line = exception.Line,
            Column = exception.Column,
        };
}
