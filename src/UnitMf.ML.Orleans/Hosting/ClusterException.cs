namespace UnitMf.ML.Cluster;

/// <summary>A failure of the cluster, as opposed to one of a disk.</summary>
internal class ClusterException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>A worker has died, or cannot be reached.</summary>
internal sealed class WorkerLostException(string message, Exception? cause) : ClusterException(message, cause);

/// <summary>Redis answers, but no longer with the list that this process has joined.</summary>
internal sealed class ListLostException() : ClusterException("Redis has lost the list of the cluster's members.");
