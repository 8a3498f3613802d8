namespace PhyloEpi.Tracks.Datasets;

/// <summary>Why a question got no answer. An interval with nothing in it is an answer, and no fault.</summary>
public enum DatasetFault
{
    /// <summary>No dataset, chromosome, gene or track has that name.</summary>
    Unknown,

    /// <summary>The question cannot be understood, or is beyond a limit.</summary>
    Malformed,

    /// <summary>The dataset's files are not as they were written.</summary>
    Damaged,
}

/// <summary>The message may reach a client, so it holds no machine path.</summary>
public sealed class DatasetException(DatasetFault fault, string message) : Exception(message)
{
    private const string Remedy = "Restore it, or delete it and build the dataset again.";

    public DatasetFault Fault => fault;

    /// <summary>Relative to the dataset's folder; null if no one file is to blame.</summary>
    public string? DamagedFile { get; private init; }

    /// <param name="file">Relative to the dataset's folder.</param>
    public static DatasetException Damaged(string file, string problem) =>
        new(DatasetFault.Damaged, $"The dataset's file {file} is damaged: {problem}. {Remedy}") { DamagedFile = file };

    public static DatasetException Changed(string file) => Damaged(file, "it changed while it was being read");

    internal static DatasetException WrongSize(string file, long found, long published) =>
        Damaged(file, $"it has the wrong size, {found:N0} bytes instead of {published:N0}");

    internal static DatasetException Unreadable(string file, Exception cause) => Damaged(
        file, cause is FileNotFoundException or DirectoryNotFoundException ? "it is missing" : "it cannot be read");

    /// <summary>One exception must not be thrown on two threads.</summary>
    internal DatasetException Copy() => new(fault, Message) { DamagedFile = DamagedFile };
}
