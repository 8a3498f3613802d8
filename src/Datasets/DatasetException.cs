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
    public DatasetFault Fault => fault;

    /// <param name="file">Relative to the dataset's folder.</param>
    public static DatasetException Damaged(string file, string problem) =>
        new(DatasetFault.Damaged,
            $"The dataset's file {file} is damaged: {problem}. Restore it, or delete it and build the dataset again.");

    public static DatasetException NotWhole(string track) => Damaged(track, "it is missing, is a link or has the wrong size");
}
