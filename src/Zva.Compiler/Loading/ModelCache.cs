using System.Buffers.Binary;
using System.Globalization;

namespace Zva.Compiler.Loading;

/// <summary>
/// A folder of compiled models. It can only save time: an entry that is missing, damaged or cannot be written is compiled again.
/// </summary>
/// <remarks>
/// An entry is a checksum, the whole key, and the value. Since the key is compared in full, the hash in the file's name need not be a
/// cryptographic one, which would take longer to load than the rest of a look-up. Entries appear by renaming, so runs may overlap.
/// </remarks>
/// <param name="folder">The folder, which is made when it is first needed.</param>
/// <param name="mostBytes">The size past which the entries that were used longest ago are removed.</param>
internal sealed class ModelCache(string folder, long mostBytes = 64 << 20)
{
    private const string Extension = ".zvac";
    private const int HeaderLength = sizeof(ulong) + sizeof(int);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    public byte[]? Find(byte[] key)
    {
        try
        {
            var file = new FileInfo(PathOf(key));
            if (!file.Exists || file.Length > mostBytes || file.Length < HeaderLength + key.Length)
            {
                return null;
            }

            ReadOnlySpan<byte> entry = File.ReadAllBytes(file.FullName);
            bool isSound = entry.Length >= HeaderLength + key.Length
                && BinaryPrimitives.ReadUInt64LittleEndian(entry) == Hash(entry[sizeof(ulong)..])
                && BinaryPrimitives.ReadInt32LittleEndian(entry[sizeof(ulong)..]) == key.Length
                && entry.Slice(HeaderLength, key.Length).SequenceEqual(key);
            if (isSound && DateTime.UtcNow - file.LastWriteTimeUtc > Hour)
            {
                IfPossible(() => file.LastWriteTimeUtc = DateTime.UtcNow);
            }

            return isSound ? entry[(HeaderLength + key.Length)..].ToArray() : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    public void Keep(byte[] key, byte[] value) => IfPossible(() =>
    {
        byte[] entry = [.. new byte[HeaderLength], .. key, .. value];
        BinaryPrimitives.WriteInt32LittleEndian(entry.AsSpan(sizeof(ulong)), key.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(entry, Hash(entry.AsSpan(sizeof(ulong))));

        // The entries are code that this user will run, so nobody else may write them.
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder)
            : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

        // What a killed process leaves of this file is removed in time, like any entry.
        string temporary = Path.Join(folder, $"{Guid.NewGuid():N}{Extension}");
        File.WriteAllBytes(temporary, entry);
        File.Move(temporary, PathOf(key), overwrite: true);
        Trim();
    });

    /// <summary>FNV-1a.</summary>
    private static ulong Hash(ReadOnlySpan<byte> bytes)
    {
        ulong hash = 14695981039346656037;
        foreach (byte b in bytes)
        {
            hash = (hash ^ b) * 1099511628211;
        }

        return hash;
    }

    private static void IfPossible(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A cache that cannot be changed only costs time.
        }
    }

    private string PathOf(byte[] key) => Path.Join(folder, Hash(key).ToString("x16", CultureInfo.InvariantCulture) + Extension);

    private void Trim()
    {
        long total = 0;
        foreach (var file in new DirectoryInfo(folder).GetFiles($"*{Extension}").OrderByDescending(file => file.LastWriteTimeUtc))
        {
            total += file.Length;
            if (total > mostBytes)
            {
                file.Delete();
            }
        }
    }
}
