"""The questions that geo-es answers. The page, the commands and the API all call these."""
