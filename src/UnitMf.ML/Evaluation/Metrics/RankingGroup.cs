namespace UnitMf.ML;

/// <summary>Which cells compete with each other in Precision@N, Recall@N and NDCG@N.</summary>
public enum RankingGroup
{
    /// <summary>Each item ranks its users, as in the paper: who should take this department's task?</summary>
    Item,

    /// <summary>Each user ranks their items: what should this viewer watch?</summary>
    User,
}
