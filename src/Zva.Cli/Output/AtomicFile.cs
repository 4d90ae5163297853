using System.Text;

namespace Zva.Cli.Output;

/// <summary>Writes files whole or not at all.</summary>
internal static class AtomicFile
{
    private const int MostLinks = 40;

    /// <summary>
    /// Refuses a flag's path if it cannot be written, or is one of the files in use. Call it before long work, whose result would be lost.
    /// </summary>
    /// <exception cref="CommandException">The path cannot be written, or is in use.</exception>
    public static void RequireWritable(string? path, string flag, string?[] inUse)
    {
        if (path is null)
        {
            return;
        }

        Explained(path, () =>
        {
            // Opening a pipe to try it would end its reader's input.
            if (Resolved(path) is var target && !MayBeStream(target))
            {
                string probe = Beside(target);
                File.Create(probe).Dispose();
                File.Delete(probe);
            }
        });
        if (inUse.OfType<string>().Any(other => string.Equals(Resolved(other), Resolved(path), StringComparison.OrdinalIgnoreCase)))
        {
            throw Errors.BadValue(flag, path, "that would overwrite the model");
        }
    }

    /// <summary>Writes text as UTF-8. A link is followed, a file keeps its mode, and a pipe or a device is written to as it is.</summary>
    /// <exception cref="CommandException">The path cannot be written.</exception>
    public static void Write(string path, string text, bool overwrite = true) => Explained(path, () =>
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        string target = Resolved(path);
        if (MayBeStream(target))
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            if (!IsFile(stream))
            {
                stream.Write(bytes);
                return;
            }
        }

        WriteBytes(target, bytes, overwrite, !OperatingSystem.IsWindows() && File.Exists(target) ? File.GetUnixFileMode(target) : null);
    });

    /// <summary>Writes beside the file, then renames, so that no reader sees half of it.</summary>
    public static void WriteBytes(string path, ReadOnlySpan<byte> bytes, bool overwrite = true, UnixFileMode? mode = null)
    {
        string temporary = Beside(path);
        try
        {
            using (var file = File.OpenHandle(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && mode is { } kept && kept != File.GetUnixFileMode(file))
                {
                    File.SetUnixFileMode(file, kept);
                }

                RandomAccess.Write(file, bytes, 0);
            }

            File.Move(temporary, path, overwrite);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>.NET does not tell a file's type. But pipes and devices have no length, and a pipe with no name is under /proc.</summary>
    private static bool MayBeStream(string target) =>
        target.StartsWith("/proc/", StringComparison.Ordinal) || new FileInfo(target) is { Exists: true, Length: 0 };

    /// <summary>Only a regular file can be given a length.</summary>
    private static bool IsFile(FileStream stream)
    {
        try
        {
            stream.SetLength(stream.Length);
            return true;
        }
        catch (Exception exception) when (exception is IOException or NotSupportedException)
        {
            return false;
        }
    }

    /// <summary>The path with every link followed, those among its folders too. Its last part need not exist.</summary>
    private static string Resolved(string path, int links = 0)
    {
        var file = new FileInfo(path);
        if (file.DirectoryName is null)
        {
            return file.FullName;
        }

        string folder = Resolved(file.DirectoryName, links);
        return file.LinkTarget is not { } target ? Path.Join(folder, file.Name)
            : links < MostLinks ? Resolved(Path.Combine(folder, target), links + 1)
            : throw new IOException("its links form a loop");
    }

    private static string Beside(string path) => Path.Join(Path.GetDirectoryName(Path.GetFullPath(path)), $".zva-{Guid.NewGuid():N}.tmp");

    private static void Explained(string path, Action write)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw Errors.CannotWrite(path, "it is a folder");
        }

        try
        {
            write();
        }
        catch (Exception exception) when (FileErrors.Reason(exception) is { } reason)
        {
            throw Errors.CannotWrite(path, reason);
        }
    }
}
