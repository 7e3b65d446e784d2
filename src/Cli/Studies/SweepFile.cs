using System.IO.Hashing;
using System.Text;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Studies;

/// <summary>
/// A sweep's CSV file. Each row is written as soon as its run ends, so an interrupted sweep can be resumed from the file alone.
/// </summary>
internal sealed class SweepFile : IDisposable
{
    private readonly string _path;
    private readonly Sweep _sweep;
    private readonly ResultTable _table;
    private readonly FileStream _stream;
    private readonly Lock _lock = new();

    // A hash of everything that this sweep has in the file, to detect at the end whether something else has changed it.
    private readonly XxHash3 _writtenHash = new();

    // Whether the file was made here, and nothing has been written to it.
    private bool _isUnused;
    private bool _hasTiming;

    /// <summary>Takes the file, and changes nothing in it before <see cref="Begin"/>.</summary>
    /// <exception cref="BadInputException">Something else is at the path, or another sweep is writing it.</exception>
    public SweepFile(string path, Sweep sweep, bool force, IEnumerable<string> inputs)
    {
        _path = path;
        _sweep = sweep;
        _table = new ResultTable(sweep.Labels);
        OutputFile.CheckFree(path, force: true, inputs);
        OutputFile.CreateFolderOf(path);
        _isUnused = !File.Exists(path);
        _stream = OpenExclusive(path);
        try
        {
            Rows = force ? [] : ReadExistingRows();
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    /// <summary>The rows that the file already had, and those added since.</summary>
    public List<ResultRow> Rows { get; }

    /// <summary>Cuts the file down to its <see cref="Rows"/>.</summary>
    /// <param name="wantsTiming">The wall-clock columns are filled in all rows or in none, so earlier rows without them overrule this.</param>
    public void Begin(bool wantsTiming)
    {
        _isUnused = false;
        _hasTiming = wantsTiming && (Rows is [] || Rows.Exists(row => row.HasTiming));
        _stream.SetLength(Rows is [] ? 0 : _stream.Position);
        if (Rows is [])
            Append(_table.Header);
    }

    public void Add(ResultRow row)
    {
        lock (_lock)
        {
            Append(LineOf(row));
            Rows.Add(row);
        }
    }

    /// <summary>Sorts the rows, which were added in the order that their runs ended, and closes the file.</summary>
    /// <exception cref="IOException">
    /// Something else has written the path meanwhile, so the table has the next free name.
    /// </exception>
    public void Finish()
    {
        var order = _sweep.Keys.Select(key => key.Source).Distinct().ToList();
        var lines = Rows.OrderBy(row => order.IndexOf(row.Source)).ThenBy(row => row.Seed).Select(LineOf).Prepend(_table.Header);
        _stream.Dispose();
        OutputFile.Write(_path, replace: IsUnchanged(), stream =>
            lines.ToList().ForEach(line => stream.Write(Encoding.UTF8.GetBytes(line)))
        );
    }

    public void Dispose()
    {
        _stream.Dispose();
        if (_isUnused)
            File.Delete(_path);
    }

    private string LineOf(ResultRow row) => _table.Line(_hasTiming ? row : row.WithoutTiming());

    private static FileStream OpenExclusive(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                path,
                "this file is read-only, or another program has it open. Close it, or choose another name."
            );
        }
    }

    /// <summary>
    /// Reads the rows that are in the file. It leaves the stream after the last whole line, since a kill may have left part of
    /// another.
    /// </summary>
    private List<ResultRow> ReadExistingRows()
    {
        var header = Encoding.UTF8.GetBytes(_table.Header);
        var problems = new Problems();
        var bytes = new byte[Math.Min(_stream.Length, header.Length)];
        _stream.ReadExactly(bytes);
        if (!header.AsSpan().StartsWith(bytes))
            throw NotThisSweepError();

        using var whole = new MemoryStream();
        _stream.Position = 0;
        _stream.CopyTo(whole);
        var end = whole.GetBuffer().AsSpan(0, (int)whole.Length).LastIndexOf((byte)'\n') + 1;
        var rows =
            end <= header.Length ? [] : ResultTable.Read(Encoding.UTF8.GetString(whole.GetBuffer(), 0, end), _path, problems);
        _stream.Position = end;
        _writtenHash.Append(whole.GetBuffer().AsSpan(0, rows is [] ? 0 : end));
        return problems.Errors == 0 && rows.TrueForAll(_sweep.Owns) ? rows : throw NotThisSweepError();
    }

    private BadInputException NotThisSweepError() =>
        new(
            _path,
            "this file exists, and is not from the same scenario, options and version. Choose another name, or add --force to replace it."
        );

    private void Append(string line)
    {
        var bytes = Encoding.UTF8.GetBytes(line);
        try
        {
            _stream.Write(bytes);
        }
        catch (Exception error) when (WriteErrors.CauseOf(error) is { } cause)
        {
            throw new IOException($"{_path} could not be written: {cause}", error);
        }

        _writtenHash.Append(bytes);
    }

    private bool IsUnchanged()
    {
        if (!File.Exists(_path))
            return false;
        using var file = File.OpenRead(_path);
        var found = new XxHash3();
        found.Append(file);
        return found.GetCurrentHashAsUInt64() == _writtenHash.GetCurrentHashAsUInt64();
    }
}
