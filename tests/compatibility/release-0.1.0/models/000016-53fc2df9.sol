Optimal - objective value 1.60000000
      0 v0_x_Delft_Zwolle_Enschede                         1                       0
      1 v1_x_Delft_Zwolle_Enschede_2_1                     0                       0
      2 v2_x_Delft_sHertogenbosN3_Enschede                 1                       0
      3 v3_y_Delft_Zwolle_Enschede                         1                     0.7
      4 v4_y_Delft_Zwolle_Enschede_2_1                     0                     0.7
      5 v5_y_Delft_sHertogenbosN3_Enschede                 1                     0.9
